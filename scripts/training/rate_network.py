"""The network of src/fusion/tracker/rate-network.ts, in PyTorch, and what it is trained for."""

import torch
from torch import Tensor
from torch.nn import functional

from layers import Convolution, Network, cross_entropy, weighted_mean

RATES = 48
RATES_AN_OCTAVE = 10
ROUGH = 1
# The SDs of the targets, in steps of the rate axis.
BUMP_WIDTH = 0.6
ROUGH_WIDTH = 2
ROUGH_DOUBT = 0.05
# Frames without breathing count as much in all as those with it, so that a logit of 0 means no evidence either way.
ABSENCE_WEIGHT = 3


def pooled(values: Tensor, every: int) -> Tensor:
    return functional.avg_pool2d(values.relu(), (every, 1))


def spread(values: Tensor, every: int) -> Tensor:
    return functional.interpolate(values, scale_factor=(every, 1))


def compare_rates(layer: Convolution, values: Tensor) -> Tensor:
    return values + layer.forward(functional.max_pool2d(values, (1, RATES)).relu())


class RateNetwork(Network):
    def __init__(self, input_names: list[str]) -> None:
        super().__init__(
            {
                "stem": Convolution(depth=len(input_names), size=1.5),
                "near": Convolution((1, 1)),
                "octave": Convolution((0, RATES_AN_OCTAVE)),
                "rivals": Convolution(size=0.1),
                "nearAgain": Convolution((1, 2)),
                "far": Convolution((1, 3)),
                "farther": Convolution((2, 6)),
                "farRivals": Convolution(size=0.1),
                "farOctave": Convolution((1, RATES_AN_OCTAVE)),
                "joined": Convolution((2, 2)),
                "lastRivals": Convolution(size=0.1),
                "acrossRates": Convolution((0, 1)),
                "acrossTime": Convolution((1, 0)),
                "head": Convolution(size=0.2),
            }
        )

    def forward(self, maps: Tensor) -> Tensor:
        """From [example, frame, rate, input] to [example, 3, frame, rate]: the logits of rate, alias and presence."""
        layers = self.layers
        fine = layers["stem"].forward(maps.permute(0, 3, 1, 2))
        middle = layers["octave"].refine(layers["near"].refine(pooled(fine, 2)))
        middle = layers["nearAgain"].refine(compare_rates(layers["rivals"], middle))
        coarse = layers["farther"].refine(layers["far"].refine(pooled(middle, 4)))
        coarse = layers["farOctave"].refine(compare_rates(layers["farRivals"], coarse))
        middle = compare_rates(layers["lastRivals"], layers["joined"].refine(middle + spread(coarse, 4)))
        fine = layers["acrossTime"].refine(layers["acrossRates"].refine(fine + spread(middle, 2)))
        head = layers["head"]
        return functional.linear(fine.relu().permute(0, 2, 3, 1), head.weight[:3], head.bias[:3]).permute(0, 3, 1, 2)

    def losses(self, inputs: Tensor, targets: Tensor, outputs: Tensor) -> dict[str, Tensor]:
        """Cross-entropies. In a pause the rate is that of the breaths around it, so that the guide holds its course."""
        position, known, is_alias = targets[..., :3].nan_to_num().unbind(-1)
        is_present = targets[..., 3]
        nearness = -0.5 * ((torch.arange(RATES) - position[..., None]) / BUMP_WIDTH) ** 2
        bump = nearness.softmax(-1)
        rate, alias, presence = outputs.contiguous().unbind(1)
        log_chances = rate.log_softmax(-1)
        # A rough label asks only for some probability near it, and is let off where it seems plainly wrong.
        near_rough = (log_chances + nearness * (BUMP_WIDTH / ROUGH_WIDTH) ** 2).exp().sum(-1)
        by_frame = torch.where(known == ROUGH, -(near_rough + ROUGH_DOUBT).log(), -(bump * log_chances).sum(-1))
        weights = ABSENCE_WEIGHT + (1 - ABSENCE_WEIGHT) * is_present.nan_to_num()
        return {
            "rate": weighted_mean(by_frame, known > 0),
            "alias": cross_entropy((bump * alias).sum(-1), is_alias, known > 0),
            "presence": 2 * cross_entropy((log_chances.detach().exp() * presence).sum(-1), is_present, weights),
        }
