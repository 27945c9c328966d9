-- Table 1 of Sentient World: means of 20 runs. Times are seconds on a 2.1 GHz Intel i7.
return {
  L1 = {
    bp = { training = 0.14, distance = 0.103, deviation = 0.023 },
    novelty = { evolution = 0.15, training = 0.16, distance = 0.122, deviation = 0.031 },
  },
  L2 = {
    bp = { training = 0.23, distance = 0.013, deviation = 0.002 },
    novelty = { evolution = 0.33, training = 0.58, distance = 0.028, deviation = 0.005 },
  },
  I1 = {
    bp = { training = 7.89, distance = 0.036, deviation = 0.008 },
    novelty = { evolution = 0.08, training = 4.18, distance = 0.036, deviation = 0.009 },
  },
  I2 = {
    bp = { training = 1183.15, distance = 0.046, deviation = 0.004 },
    novelty = { evolution = 0.27, training = 684.08, distance = 0.046, deviation = 0.005 },
  },
  S1 = {
    bp = { training = 6.81, distance = 0.012, deviation = 0.006 },
    novelty = { evolution = 0.15, training = 2.67, distance = 0.029, deviation = 0.019 },
  },
  S2 = {
    bp = { training = 569.25, distance = 0.016, deviation = 0.004 },
    novelty = { evolution = 0.20, training = 680.86, distance = 0.031, deviation = 0.004 },
  },
}
