"""The network of src/fusion/tracker/waveform-network.ts, in PyTorch, and what it is trained for."""

import math

import torch
from torch import Tensor
from torch.nn import functional

from layers import Convolution, Network, cross_entropy, weighted_mean

OUTPUTS = 8
POOLING = 4
REFINEMENTS = {
    "fineDown": (16, [1, 2]),
    "middleDown": (32, [1, 2]),
    "coarse": (32, [1, 3]),
    "middleUp": (32, [1, 3]),
    "fineUp": (16, [1, 3]),
}
# In samples: the spans over which the shape is correlated and the depth is taken, and how far a real belt may lag.
SHAPE_SPAN = 256
DEPTH_SPAN = 28
MOST_LAG = 3
# A depth under this is as good as none.
SHALLOW = 0.15
# In cycles, by `timing`: how far the marks of a crop may all be off. Those of unknown meaning can be anywhere.
PHASE_SLACK = (0.5, 0.1, 0.0)


def regrouped(values: Tensor, channels: int) -> Tensor:
    """The same values in the same order, as more steps of fewer channels or the other way round."""
    return values.permute(0, 2, 3, 1).reshape(len(values), 1, -1, channels).permute(0, 3, 1, 2)


class WaveformNetwork(Network):
    def __init__(self, inputs: int) -> None:
        super().__init__(
            {
                "stem": Convolution(depth=inputs, size=1),
                "middleStem": Convolution(depth=inputs, width=32),
                "toMiddle": Convolution(depth=POOLING * 16, width=32, size=1),
                "toCoarse": Convolution(depth=POOLING * 32, width=32, size=1),
                "fromCoarse": Convolution(depth=32, width=POOLING * 32),
                "fromMiddle": Convolution(depth=32, width=POOLING * 16),
                **{
                    f"{name}{dilation}": Convolution((0, dilation), channels, channels)
                    for name, (channels, dilations) in REFINEMENTS.items()
                    for dilation in dilations
                },
                "head": Convolution(size=0.2),
            }
        )

    def refine(self, name: str, values: Tensor) -> Tensor:
        for dilation in REFINEMENTS[name][1]:
            values = self.layers[f"{name}{dilation}"].refine(values)
        return values

    def forward(self, rows: Tensor) -> Tensor:
        """From [example, sample, input] to [example, output, sample]."""
        layers = self.layers
        inputs = rows[:, None].permute(0, 3, 1, 2)
        fine = self.refine("fineDown", layers["stem"].forward(inputs))
        middle = layers["toMiddle"].forward(regrouped(fine.relu(), POOLING * 16))
        middle = self.refine("middleDown", middle + layers["middleStem"].forward(inputs[..., ::POOLING]))
        coarse = self.refine("coarse", layers["toCoarse"].forward(regrouped(middle.relu(), POOLING * 32)))
        middle = self.refine("middleUp", middle + regrouped(layers["fromCoarse"].forward(coarse.relu()), 32))
        fine = self.refine("fineUp", fine + regrouped(layers["fromMiddle"].forward(middle.relu()), 16))
        return layers["head"].forward(fine.relu())[:, :OUTPUTS, 0]

    def losses(self, outputs: Tensor, targets: Tensor) -> dict[str, Tensor]:
        shape, depth, pause, upright, *phasors = outputs.contiguous().unbind(1)
        volume, phase, is_paused, is_upright, weights, timing = targets.transpose(1, 2).contiguous().unbind(1)
        weights, is_upright, timing = weights.nan_to_num(), is_upright.nan_to_num(), timing[:, 0].nan_to_num().long()
        shape_loss, depth_loss = volume_losses(shape * depth.sigmoid(), volume * (2 * is_upright - 1), timing)
        real, imaginary = (torch.where(is_upright > 0, phasors[part], phasors[2 + part]) for part in (0, 1))
        return {
            "shape": shape_loss,
            "depth": 0.7 * depth_loss,
            "phase": phase_loss(real, imaginary, phase.nan_to_num(), weights, timing),
            "pause": cross_entropy(pause, is_paused),
            "upright": 0.3 * cross_entropy(upright, is_upright, weights * (timing > 0)[:, None]),
        }


def volume_losses(given: Tensor, measured: Tensor, timing: Tensor) -> tuple[Tensor, Tensor]:
    """One less the correlation, span by span, and the squared error of the depth's logarithm."""
    with torch.no_grad():
        lagged = functional.pad(measured, (MOST_LAG, MOST_LAG), value=math.nan).unfold(1, measured.shape[1], 1)
        fits = (lagged.nan_to_num() * given[:, None]).sum(-1)
        # Where a belt may be upside down, its marks may be at any point of the breath, and tell nothing of its sign.
        lags = torch.where(timing == 2, MOST_LAG, torch.where(timing[:, None] == 0, fits.abs(), fits).argmax(1))
        crops = torch.arange(len(given))
        signs = torch.where((timing == 0) & (fits[crops, lags] < 0), -1, 1)
        target = lagged[crops, lags] * signs[:, None]
        known, target = target.isfinite(), target.nan_to_num().clamp(-8, 8)
    given = given * known

    def span_means(values: Tensor) -> Tensor:
        return values.unflatten(1, (-1, min(SHAPE_SPAN, values.shape[1]))).mean(-1)

    def depths(values: Tensor) -> Tensor:
        return functional.avg_pool1d(values.square()[:, None], DEPTH_SPAN, POOLING)[:, 0]

    power = span_means(target.square())
    correlations = span_means(given * target) / ((span_means(given.square()) + 1e-3) * (power + 1e-3)).sqrt()
    errors = 0.5 * ((depths(given) + SHALLOW**2) / (depths(target) + SHALLOW**2)).log()
    is_whole = depths(known.float()) > 0.99
    # The usual depth of the minutes around is only roughly known from a crop.
    offsets = (errors * is_whole).sum(1, keepdim=True) / is_whole.sum(1, keepdim=True).clamp(min=1)
    by_step = functional.smooth_l1_loss(errors - 0.7 * offsets, torch.zeros_like(errors), reduction="none", beta=0.7)
    return weighted_mean(1 - correlations, (4 * power).clamp(max=1)), 2 * weighted_mean(by_step, is_whole)


def phase_loss(real: Tensor, imaginary: Tensor, phase: Tensor, weights: Tensor, timing: Tensor) -> Tensor:
    """The squared distance from the true phasor, which is least for one that is as long as the phase is sure."""
    with torch.no_grad():
        angles = 2 * math.pi * phase
        cosines, sines = angles.cos() * weights, angles.sin() * weights
        offsets = torch.atan2((imaginary * cosines - real * sines).sum(1), (real * cosines + imaginary * sines).sum(1))
        slack = 2 * math.pi * torch.tensor(PHASE_SLACK)[timing]
        angles += offsets.clamp(-slack, slack)[:, None]
    return weighted_mean((real - angles.cos()).square() + (imaginary - angles.sin()).square(), weights)
