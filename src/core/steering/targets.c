/* Terms whose target is the nearest of many: a Group, a tag, or for `go_to` a list. */
#include "navigation/following/follower.h"
#include "state/tags.h"
#include "steering.h"

#define HEELS 0.25f /* radii */
enum { GRAIN = 256 };

typedef struct Lookout {
  steer_world *world;
  const uint32_t *slots;
  Query query;
  uint32_t tags; /* of obstacles */
  bool is_threat;
  Sighting *sightings;
} Lookout;

/* One runs to where it would touch an obstacle, and from its rim. In an area, the threat is at its heels. */
static void sight_obstacle(const Lookout *lookout, const Mover *mover, float reach, Sighting *sighting) {
  const steer_world *world = lookout->world;
  Touch touch = st_nearest_shape((Walls){world, 0}, exact(mover->position), (double)reach, lookout->tags);
  const Touch area =
      st_nearest_shape((Walls){world, WALLS}, exact(mover->position), touch.distance, lookout->tags);
  if (area.hit) touch = area;
  if (!touch.hit) return;
  const Outline *outline = outline_at(world, STEER_OBSTACLE, touch.piece.obstacle);
  steer_vec point = st_touching_place(outline, mover->position, lookout->is_threat ? 0 : mover->radius);
  if (lookout->is_threat && outline->is_area && st_outline_holds(outline, exact(mover->position))) {
    const steer_vec inward =
        outline->loop ? inexact(touch.normal) : minus(*points_of(outline), mover->position);
    point = plus_scaled(mover->position, unit(inward), HEELS * size_on(&(Follower){.mover = mover}));
  }
  *sighting = (Sighting){point, outline->velocity, 0, OBSTACLE_GOAL | (touch.piece.obstacle + 1),
                         .top_speed = length(outline->velocity)};
}

static void sight_part(void *context, Part part) {
  const Lookout *lookout = context;
  steer_world *world = lookout->world;
  Query query = lookout->query;
  for (uint32_t i = part.begin; i < part.end; i++) {
    const Mover *mover = mover_at(world, lookout->slots[i]);
    Sighting *sighting = &lookout->sightings[i];
    query.except = lookout->slots[i], query.center = mover->position;
    const uint32_t slot = st_nearest(world, query);
    const Mover *other = slot == NO_SLOT ? NULL : mover_at(world, slot);
    *sighting = other ? (Sighting){other->position, other->velocity, slot + 1, MOVER_GOAL | (slot + 1),
                                   .top_speed = other->max_speed}
                      : (Sighting){.position = mover->position};
    if (lookout->tags)
      sight_obstacle(lookout, mover,
                     other ? length(offset_between(world, mover->position, other->position)) : ENDLESS,
                     sighting);
  }
}

static steer_status sight_nearest(Job *job, const steer_term *term, Slots movers, Sighting *sightings) {
  steer_world *world = job->world;
  Resolved *resolved = &job->resolved[term - job->mix];
  const int parts = st_parts(&world->jobs, movers.count, GRAIN);
  Lookout lookout = {world,
                     movers.slots,
                     {NULL, resolved->source, {0, 0}, INFINITY, NO_SLOT},
                     st_find_tags(world, term->tags) & world->tree->shape_tags,
                     term->behavior != STEER_SEEK && term->behavior != STEER_ARRIVE &&
                         term->behavior != STEER_PURSUE,
                     sightings};
  TRY(st_prepare_nearest(world, &lookout.query, parts));
  st_parallel(&world->jobs, sight_part, &lookout, movers.count, parts);
  resolved->sightings = sightings, resolved->by_member = job->group != NULL;
  return STEER_OK;
}

static uint32_t goal_count_of(const steer_term *term) {
  return term->behavior == STEER_GO_TO ? term->goal_count : 0;
}

static Choices choices_of(const Job *job, const steer_term *term) {
  Choices choices = {term->goals, goal_count_of(term), .movers = job->resolved[term - job->mix].source,
                     .tags = st_find_tags(job->world, term->tags)};
  choices.identity = scrambled(choices.tags) + STEER_ID_INDEX(term->among.id);
  for (uint32_t i = 0; i < term->group_count; i++)
    choices.identity = scrambled(choices.identity) + STEER_ID_INDEX(term->groups[i].id);
  return choices;
}

/* In bytes, of which the next stay aligned. */
static size_t room_for_choices(const steer_term *term) {
  return term->nearest && (term->behavior == STEER_GO_TO || term->behavior == STEER_ESCAPE)
             ? sizeof(Choices) + st_table_size(goal_count_of(term) + 1) * sizeof(uint32_t)
             : 0;
}

static size_t room_for_sightings(const steer_term *term, Slots movers) {
  return term->nearest && term->behavior != STEER_GO_TO ? movers.count * sizeof(Sighting) : 0;
}

steer_status st_find_targets(Job *job, Slots movers) {
  steer_world *world = job->world;
  size_t size = 0;
  for (uint32_t i = 0; i < job->term_count; i++)
    size += room_for_choices(&job->mix[i]) + room_for_sightings(&job->mix[i], movers);
  TRY(st_reserve(world, &world->scratch[SCRATCH_TARGETS], size + 1));
  TRY(st_obstacles_prepare(world));
  char *room = world->scratch[SCRATCH_TARGETS].data;
  for (const steer_term *term = job->mix; term < job->mix + job->term_count; term++) {
    if (room_for_sightings(term, movers)) TRY(sight_nearest(job, term, movers, (Sighting *)(void *)room));
    room += room_for_sightings(term, movers);
    if (!room_for_choices(term)) continue;
    Choices *choices = (Choices *)(void *)room;
    *choices = choices_of(job, term);
    st_index_choices(world, choices, (uint32_t *)(void *)(choices + 1));
    job->resolved[term - job->mix].choices = choices, room += room_for_choices(term);
  }
  return STEER_OK;
}
