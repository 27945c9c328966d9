"""scikit-learn on the terrain rows. Each trains one network, an eighth of the work."""
import warnings

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor

warnings.simplefilter("ignore", ConvergenceWarning)


def data_set(given):
    zones = np.array(given["zones"])
    return np.array(given["points"]), zones, (zones + 0.5) / given["zone_count"]


def fit(given):
    """Scaled inputs and targets, and about the fewest iterations that match the tiles."""
    points, zones, targets = data_set(given)
    model = MLPRegressor((24, 24), activation="tanh", solver="lbfgs", alpha=0, max_iter=250, random_state=1)

    def matched():
        heights = model.predict(6 * points) / 4 + 0.5
        found = np.clip(np.floor(heights * given["zone_count"]), 0, given["zone_count"] - 1)
        return [np.mean(found == zones)]

    return lambda: model.fit(6 * points, 4 * (targets - 0.5)), matched, 1 / 8


def backprop(given):
    points, _, targets = data_set(given)
    *hidden, output = given["nodes"]

    class PaperNetwork(MLPRegressor):
        """Starts from Vagary's weights, and has the paper's sigmoid output."""

        def _initialize(self, *arguments):
            super()._initialize(*arguments)
            self.out_activation_ = "logistic"
            self.coefs_ = [np.array([n["weights"] for n in hidden]).T, np.array([output["weights"]]).T]
            self.intercepts_ = [np.array([n["bias"] for n in hidden]), np.array([output["bias"]])]

        def _backprop(self, inputs, wanted, activations, *rest):
            loss, weights, biases = super()._backprop(inputs, wanted, activations, *rest)
            height = activations[-1].item()
            for gradient in weights + biases:
                gradient *= height * (1 - height)
            return loss, weights, biases

    model = PaperNetwork(
        (len(hidden),), activation="logistic", solver="sgd", alpha=0, batch_size=1, shuffle=False,
        learning_rate_init=0.1, momentum=0, max_iter=given["epochs"], n_iter_no_change=given["epochs"],
    )
    return lambda: model.fit(points, targets), lambda: model.predict(points), 1 / 8
