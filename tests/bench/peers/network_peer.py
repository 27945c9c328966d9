"""Autoencoders in NumPy and PyTorch, in 32-bit floats, from the weights that Vagary starts with."""
import numpy as np


def examples(job) -> np.ndarray:
    return np.array([np.frombuffer(row.encode(), np.uint8) - 48 for row in job["rows"]], np.float32)


def layer(x: np.ndarray, weights: np.ndarray, biases: np.ndarray) -> np.ndarray:
    """Logistic units, in place on the product."""
    z = x @ weights
    np.subtract(-biases, z, out=z)
    np.exp(np.minimum(z, 80, out=z), out=z)
    z += 1
    return np.reciprocal(z, out=z)


def adam(value, gradient, mean, square, rate: float, step: int) -> None:
    correction = (1 - 0.999**step) ** 0.5
    mean *= 0.9
    mean += 0.1 * gradient
    gradient *= gradient
    square *= 0.999
    square += 0.001 * gradient
    np.sqrt(square, out=gradient)
    gradient += 1e-8 * correction
    np.divide(mean, gradient, out=gradient)
    gradient *= rate * correction / (1 - 0.9**step)
    value -= gradient


def tied_gradients(clean, noisy, w, hidden_biases, biases):
    hidden = layer(noisy, w, hidden_biases)
    output = layer(hidden, w.T, biases)
    error = output - clean
    loss = float(np.vdot(error, error))
    error *= output
    error *= np.subtract(1, output, out=output)
    hidden_error = (error @ w) * hidden * (1 - hidden)
    gradient = error.T @ hidden
    gradient += noisy.T @ hidden_error
    return loss, (gradient, hidden_error.sum(0), error.sum(0))


def hull_epochs(job):
    data, recipe = examples(job), job["recipe"]
    start = [np.array(job["weights"][0], np.float32).T.copy()]
    start += [np.array(biases, np.float32) for biases in job["biases"]]

    def train(epochs: int, batch: int, corruption: float):
        rng, values = np.random.Generator(np.random.SFC64(1)), [value.copy() for value in start]
        moments = [(np.zeros_like(value), np.zeros_like(value)) for value in values]
        losses, step = [], 0
        for _ in range(epochs):
            total = 0.0
            for rows in rng.permutation(len(data)).reshape(-1, batch):
                clean, step = data[rows], step + 1
                draws = rng.bit_generator.random_raw(clean.size // 4).view(np.uint16)
                noisy = clean * (draws.reshape(clean.shape) >= round(corruption * 65536))
                loss, gradients = tied_gradients(clean, noisy, *values)
                total += loss
                for value, gradient, moment in zip(values, gradients, moments):
                    gradient *= 2 / clean.size
                    if value.ndim == 2:
                        gradient += recipe["weight_decay"] * value
                    adam(value, gradient, *moment, recipe["rate"], step)
            losses.append(total / data.size)
        return values, losses

    def work():
        return train(recipe["epochs"], recipe["batch"], recipe["corruption"])[0]

    def answer():
        final = tied_gradients(data, data, *work())[0] / data.size
        return train(3, len(data), 0)[1] + [final]

    return work, answer


def encode(job):
    data, weights = examples(job), np.array(job["weights"][0], np.float32).T.copy()
    biases = np.array(job["biases"][0], np.float32)
    return lambda: layer(data, weights, biases), layer(data, weights, biases).ravel()


def level_recipe(job):
    import torch

    torch.set_num_threads(1)
    data, recipe, trained = torch.from_numpy(examples(job)), job["recipe"], []
    miss = torch.nn.functional.l1_loss

    def train(epochs: int, batch: int):
        torch.manual_seed(1)
        layers = []
        for weights, biases in zip(job["weights"], job["biases"]):
            linear = torch.nn.Linear(len(weights[0]), len(weights))
            linear.weight.data, linear.bias.data = torch.tensor(weights), torch.tensor(biases)
            layers += [linear, torch.nn.Hardtanh()]
        net, losses = torch.nn.Sequential(*layers), []
        optimizer = torch.optim.SGD(net.parameters(), lr=recipe["rate"])
        for _ in range(epochs):
            for rows in data[torch.randperm(len(data))].split(batch):
                optimizer.zero_grad(set_to_none=True)
                loss = miss(net(rows), rows)
                loss.backward()
                optimizer.step()
            losses.append(loss.item())
        return net, losses

    def work():
        trained.append(train(recipe["epochs"], recipe["batch"])[0])

    return work, lambda: train(3, len(data))[1] + [miss(trained[0](data), data).item()]
