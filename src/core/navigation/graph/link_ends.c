/* The ends of links, as portals: one leads to the sector of the other end, however far off that is. */
#include "graph.h"

#define FARTHEST_OFF                                                                                         \
  1.5                    /* radii from an end, as in a room's corner: a disc that comes so near can get on   \
                          */
#define GOING_BACK 0.25f /* of the root's side: more than the error of any search */

/* As st_locate has it. */
static bool is_in(Box box, steer_vec point) {
  return point.x >= box.low.x && point.x < box.high.x && point.y >= box.low.y && point.y < box.high.y;
}

uint32_t st_count_ends(const steer_world *world, Box box) {
  uint32_t count = 0;
  if (has_links(world) && overlap(box, world->links.bounds))
    EACH_END (end, world) count += is_in(box, place_of_end(world, end));
  return count;
}

static bool is_in_sector(const Navigator *nav, Box box, steer_vec point) {
  const Box root = nav->frame.root;
  point = inexact(brought_into(root, exact(point)));
  box.high =
      (steer_vec){box.high.x == root.high.x ? FAR : box.high.x, box.high.y == root.high.y ? FAR : box.high.y};
  return is_in(box, point);
}

steer_status st_add_link_portals(const Navigator *nav, Sector *sector) {
  steer_world *world = nav->world;
  const Box box = quad_at(nav->graph, sector->quad)->box;
  EACH_END (end, world) {
    const Point point = exact(place_of_end(world, end));
    if (!is_in_sector(nav, box, inexact(point)) || st_holder(nav->walls, point) != NO_SLOT) continue;
    const Point place = st_clear_place(nav, point);
    if (!st_is_clear(nav, place) ||
        distance_between(point, place) > FARTHEST_OFF * (double)nav->frame.radius) {
      sector->widest_shut = greater(sector->widest_shut, nav->frame.girth * 0.99f);
      continue;
    }
    TRY(append(world, &world->graphs->vertices, &(Vertex){.place = inexact(place)}, sizeof(Vertex)));
    TRY(append(world, &world->graphs->portals, &(Portal){.link = end}, sizeof(Portal)));
  }
  return STEER_OK;
}

uint32_t st_twin_of(const steer_world *world, const Sector *sector, uint32_t portal, const Sector *beyond) {
  Portal *own = &sector->portals[portal];
  uint32_t twin = 0;
  if (own->serial == beyond->serial) return own->twin;
  for (; twin < beyond->portal_count; twin++)
    if (own->link ? beyond->portals[twin].link == other_end(own->link)
                  : !beyond->portals[twin].link && beyond->portals[twin].quad == sector->quad &&
                        beyond->xs[twin] == sector->xs[portal] && beyond->ys[twin] == sector->ys[portal])
      break;
  if (twin == beyond->portal_count) twin = NO_SLOT;
  if (!is_frozen(world)) own->serial = beyond->serial, own->twin = twin;
  return twin;
}

/* Each costs a little, so that none is taken to no purpose. Searches are not exact, and the one that a
 * follower makes on landing must not send it back for a doubtful gain. */
float st_fare(const Navigator *nav, uint32_t end) {
  if (!admits(nav->world, end, nav->keys)) return FAR;
  return link_of(nav->world, end)->cost + nav->frame.radius + (nav->tolls ? st_toll_on_link(nav, end) : 0) +
         (end == nav->landed_at ? GOING_BACK * side_of_box(nav->frame.root) : 0);
}
