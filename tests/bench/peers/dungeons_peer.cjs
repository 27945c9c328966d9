// Dungeons of rooms and corridors, with rot-js's Digger. Each is dug once, into an array, and is
// given no pieces. The answer is how many have all their floor in one area.
const { readFileSync } = require("node:fs");
const ROT = require("rot-js");

const { width, height, count } = JSON.parse(readFileSync(process.argv[2]));

function dungeon() {
  const walls = new Uint8Array(width * height);
  new ROT.Map.Digger(width, height).create((x, y, isWall) => {
    walls[y * width + x] = isWall;
  });
  return walls;
}

function isConnected(walls) {
  const open = [walls.indexOf(0)];
  while (open.length > 0) {
    const at = open.pop();
    if (walls[at] !== 0) continue;
    walls[at] = 1;
    open.push(at - 1, at + 1, at - width, at + width);
  }
  return !walls.includes(0);
}

function timing() {
  const start = performance.now();
  for (let made = 0; made < 50 * count; made++) dungeon();
  return (performance.now() - start) / 1000 / 50;
}

ROT.RNG.setSeed(1);
const timings = Array.from({ length: 7 }, timing).sort((a, b) => a - b);
const sound = Array.from({ length: count }, dungeon).filter(isConnected);
console.log(JSON.stringify({ seconds: timings[3], answer: [sound.length] }));
