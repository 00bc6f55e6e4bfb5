-- The workloads whose crowds are uneven, and what each is.
return {
  { "clumped", "the flock after 60 s" },
  { "far_clusters", "two clusters a million apart" },
  { "one_spot", "all on one spot" },
  { "mixed_radii", "solid walkers with radii from 1 to 100" },
  { "crush", "solid walkers, all pressing toward one point" },
  { "two_ranges", "`separate(5)`, then `cohere(150)`" },
  { "small_groups", "groups of 20" },
  { "churn", "a tenth replaced every tick" },
  { "zombies", "zombies, with an obstacle for every ten" },
  { "jumping_obstacles", "zombies, after each obstacle has jumped in turn" },
  { "moving_obstacles", "the flock, with a moving obstacle for every hundred" },
  { "flow", "a flow field among 200 obstacles" },
  { "flow_goal", "that field, with a new goal every tick" },
  { "flow_obstacle", "that field, with an obstacle moved every tick" },
  { "queue", "`queue`" },
  { "follow_leader", "`follow_leader`" },
}
