// The flock workload on Yuka, with its own cell partitioning. Usage: node yuka.js N
// Prints the movers and each tick's milliseconds. Yuka has one neighbor radius for all three behaviors.
const yuka = require("yuka");

const count = Number(process.argv[2]);
const TICKS = 30;
const RANGE = 50;
const side = Math.sqrt((count * Math.PI * RANGE * RANGE) / 20);
const cells = Math.ceil(side / RANGE) + 4;

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;

const manager = new yuka.EntityManager();
manager.spatialIndex = new yuka.CellSpacePartitioning(cells * RANGE, 1, cells * RANGE, cells, 1, cells);
for (let i = 0; i < count; i++) {
  const bird = Object.assign(new yuka.Vehicle(), { maxSpeed: 100, maxForce: 200, updateNeighborhood: true });
  bird.neighborhoodRadius = RANGE;
  bird.position.set((random() - 0.5) * side, 0, (random() - 0.5) * side);
  const angle = random() * 2 * Math.PI;
  bird.velocity.set(100 * Math.cos(angle), 0, 100 * Math.sin(angle));
  bird.steering.add(Object.assign(new yuka.SeparationBehavior(), { weight: 1.5 }));
  bird.steering.add(new yuka.AlignmentBehavior());
  bird.steering.add(new yuka.CohesionBehavior());
  manager.add(bird);
}

const times = [];
for (let tick = 0; tick < TICKS; tick++) {
  const began = performance.now();
  manager.update(1 / 60);
  times.push(performance.now() - began);
}
console.log(`movers=${count}`, ...times);
