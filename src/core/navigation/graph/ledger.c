/* Which sectors have been paid for. That is state, and which have been built is not: a search is charged for
 * a sector that has no receipt whether or not it is at hand, and after a restore one that has is built again
 * free. */
#include "graph.h"

#define WIDEST_MARGIN 3 /* of a sector, in its sides */

typedef struct Payment {
  Receipt receipt;
  bool was_listed; /* as a void one */
} Payment;

static Receipt *receipts_of(const Array *ledger) { return ledger->buffer.data; }

static bool comes_before(const Receipt *a, const Receipt *b) {
  return a->sees_moving != b->sees_moving ? a->sees_moving < b->sees_moving
         : a->side != b->side             ? a->side < b->side
         : a->top != b->top               ? a->top < b->top
         : a->left != b->left             ? a->left < b->left
         : a->graph != b->graph           ? a->graph < b->graph
                                          : a->ignores < b->ignores;
}

/* Where it is, or would be. */
static uint32_t place_of(const Array *ledger, Receipt receipt) {
  uint32_t low = 0;
  for (uint32_t high = ledger->count; low < high;) {
    uint32_t middle = (low + high) / 2;
    if (comes_before(&receipts_of(ledger)[middle], &receipt))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

steer_status st_pay_for(const Navigator *nav, Sector *sector) {
  steer_world *world = nav->world;
  Array *ledger = &world->ledger;
  Box box = quad_at(nav->graph, sector->quad)->box;
  Receipt receipt = {!(nav->graph->ignores & MOVING),
                     side_of_box(box),
                     box.low.y,
                     box.low.x,
                     nav->graph->hash,
                     sector->ignores,
                     sector->margin,
                     false};
  uint32_t place = place_of(ledger, receipt);
  bool is_listed = place < ledger->count && !comes_before(&receipt, &receipts_of(ledger)[place]);
  bool is_due = !is_listed || receipts_of(ledger)[place].is_void;
  if (is_frozen(world)) return is_due ? PAUSED : STEER_OK;
  if (is_due) {
    TRY(st_reserve(world, &ledger->buffer, ((size_t)ledger->count + 1) * sizeof receipt));
    TRY(append(world, &world->graphs->payments,
               &(Payment){is_listed ? receipts_of(ledger)[place] : receipt, is_listed}, sizeof(Payment)));
    if (is_listed)
      receipts_of(ledger)[place] = receipt;
    else
      TRY(insert(world, ledger, place, &receipt, sizeof receipt));
    nav->effort->work += sector->price, nav->effort->lasting += sector->price,
        nav->effort->paid += sector->price;
  }
  sector->paid_in = world->graphs->epoch + 1;
  return STEER_OK;
}

void st_take_back_payments(steer_world *world) {
  for (Array *payments = &world->graphs->payments; payments->count; world->graphs->epoch++) {
    const Payment *payment = (const Payment *)payments->buffer.data + --payments->count;
    uint32_t place = place_of(&world->ledger, payment->receipt);
    if (payment->was_listed)
      receipts_of(&world->ledger)[place] = payment->receipt;
    else
      take_out_of(&world->ledger, place, sizeof(Receipt));
  }
}

/* Size by size, it looks at the rows of sectors that are near the edit. */
void st_void_receipts(steer_world *world, Edit edit) {
  const Array *ledger = &world->ledger;
  Receipt *receipts = receipts_of(ledger);
  if (!ledger->count || (edit.tags & MOVING && !receipts[ledger->count - 1].sees_moving)) return;
  for (uint32_t first = edit.tags & MOVING ? place_of(ledger, (Receipt){.sees_moving = true}) : 0;
       first < ledger->count;) {
    const Receipt size = receipts[first];
    float reach = WIDEST_MARGIN * size.side;
    uint32_t end = place_of(ledger, (Receipt){size.sees_moving, size.side, .top = FAR});
    for (uint32_t i = place_of(
             ledger, (Receipt){size.sees_moving, size.side, .top = edit.box.low.y - size.side - reach});
         i < end && receipts[i].top <= edit.box.high.y + reach; i++) {
      Receipt *receipt = &receipts[i];
      Box box = {{receipt->left, receipt->top}, {receipt->left + size.side, receipt->top + size.side}};
      if (receipt->is_void || edit.tags & receipt->ignores ||
          !overlap(widened(box, receipt->margin), edit.box))
        continue;
      receipt->is_void = true;
      world->graphs->epoch++;
    }
    assert(end > first);
    first = end;
  }
}

void st_clear_void_receipts(steer_world *world) {
  Receipt *receipts = receipts_of(&world->ledger);
  uint32_t kept = 0;
  for (uint32_t i = 0; i < world->ledger.count; i++)
    if (!receipts[i].is_void) receipts[kept++] = receipts[i];
  world->ledger.count = kept;
  assert(st_ledger_is_sound(&world->ledger));
}

bool st_ledger_is_sound(const Array *ledger) {
  for (uint32_t i = 1; i < ledger->count; i++)
    if (!comes_before(&receipts_of(ledger)[i - 1], &receipts_of(ledger)[i])) return false;
  return true;
}
