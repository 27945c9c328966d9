// A picture like a sample, with npm's wavefunctioncollapse. A try that ends in a contradiction counts
// towards the time, as ours do.
const { readFileSync } = require("node:fs");
const { OverlappingModel } = require("wavefunctioncollapse");

const { pixels, width, height, side, symmetry, count } = JSON.parse(
  readFileSync(process.argv[2]),
);
const data = Uint8Array.from(pixels);
const model = new OverlappingModel(
  data,
  width,
  height,
  3,
  side,
  side,
  true,
  false,
  symmetry,
);

function timing() {
  const start = performance.now();
  for (let made = 0; made < count; )
    made += model.generate(Math.random) ? 1 : 0;
  return (performance.now() - start) / 1000;
}

const timings = Array.from({ length: 5 }, timing).sort((a, b) => a - b);
console.log(JSON.stringify({ seconds: timings[2], answer: [model.T] }));
