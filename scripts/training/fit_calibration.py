"""Fits the calibration to the evidence that write-evidence.ts wrote."""

import argparse
import json
from collections import Counter
from collections.abc import Collection
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from calibration import CANDIDATES, calibrate, exported, new_calibration
from layers import cross_entropy, weighted_mean

SEED = 1
STEPS = 4000
BATCH = 1024
# The share of true rates that should lie beyond each end of a 90% interval.
TAIL = 0.05
# Added to the features, so that no person is known by them.
NOISE = 0.1
# A rate is near the truth within the larger of these.
NEAR_BPM = 3
NEAR_SHARE = 0.1
# A group with fewer windows than this gets less than its share, or its people would be learned by heart.
FEWEST_ROWS = 1000


def pinball(excess: Tensor) -> Tensor:
    """Least when `TAIL` of the values are positive."""
    return torch.maximum((1 - TAIL) * excess, -TAIL * excess)


def loss_of(network: nn.Sequential, rows: Tensor) -> Tensor:
    """Each row holds the true rate, which is NaN where no breathing shows, the candidates and the features."""
    truth = rows[:, 0]
    candidates, features = rows[:, 1 : 1 + CANDIDATES], rows[:, 1 + CANDIDATES :]
    rate, below, above, logit = calibrate(network, candidates, features + NOISE * torch.randn_like(features))
    error = truth.nan_to_num() - rate
    is_near = error.detach().abs() <= (NEAR_SHARE * truth).clamp(min=NEAR_BPM)
    # Each window counts by its own scale, or the few hopeless ones would decide everything.
    interval = pinball(-error.detach() - below) / below.detach() + pinball(error.detach() - above) / above.detach()
    blend = error.abs() / (2 + below + above).detach()
    # Windows that will hardly be answered need no good interval.
    weights = truth.isfinite() * logit.detach().sigmoid()
    return weighted_mean(3 * interval + 2 * blend, weights) + cross_entropy(logit, is_near.float())


def fit_calibration(rows: Tensor, weights: Tensor) -> nn.Sequential:
    """Rows are drawn in proportion to their weights."""
    network = new_calibration(rows.shape[1] - 1 - CANDIDATES)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.1)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 0.01, total_steps=STEPS)
    for drawn in torch.multinomial(weights, STEPS * BATCH, replacement=True).view(STEPS, BATCH):
        optimiser.zero_grad()
        torch.autograd.backward(loss_of(network, rows[drawn]))
        nn.utils.clip_grad_norm_(network.parameters(), 1, error_if_nonfinite=True)
        optimiser.step()
        schedule.step()
    return network


def read_evidence(folders: list[Path], left_out: Collection[str]) -> tuple[list[str], Tensor, Tensor]:
    """The names of the features, the rows, and their weights."""
    examples, tables = [], []
    for folder in folders:
        index = json.loads((folder / "examples.json").read_text())
        examples += index["examples"]
        tables.append(np.fromfile(folder / "rows", np.float32).reshape(-1, 1 + CANDIDATES + len(index["inputs"])))
    sizes: Counter[str] = Counter()
    for example in examples:
        sizes[example["group"]] += example["rows"] * (example["person"] not in left_out)
    shares = [
        (example["person"] not in left_out) * example["share"] / max(sizes[example["group"]], FEWEST_ROWS)
        for example in examples
    ]
    weights = np.repeat(shares, [example["rows"] for example in examples])
    return index["inputs"], torch.from_numpy(np.concatenate(tables)), torch.from_numpy(weights)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--without", nargs="*", default=[], help="people to leave out")
    args = parser.parse_args()

    torch.set_num_threads(1)
    torch.manual_seed(SEED)
    names, rows, weights = read_evidence(args.folders, set(args.without))
    fitted = {"inputs": names, "layers": exported(fit_calibration(rows, weights))}
    args.out.write_text(json.dumps(fitted, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
