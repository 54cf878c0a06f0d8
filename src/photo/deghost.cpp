/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Making every exposure show the same moment
 */

#include "photo/deghost.h"

#include <cmath>
#include <utility>

#include "photo/pyramid.h"
#include "photo/tone_match.h"

namespace acamera::photo {

namespace {

using Cells = Deghoster::Cells;
using Triple = std::array<float, 3>;

constexpr float kNearlyClipped = 240.0f;
constexpr float kMostlyClipped = 200.0f; /* The mean of a cell with clipped pixels in it. */
constexpr float kClipBlend = 10.0f;
constexpr double kTonePairs = 20000;

/* A difference is motion beyond the sum of these. */
constexpr float kSlackCodes = 2.5f;
constexpr float kSlackDeviations = 3.0f;
constexpr float kSlackColourDeviations = 5.0f; /* In place of those, if it is more. */
constexpr float kSlackOfSaturation = 0.15f; /* A weak colour is a small difference of strong ones. */
constexpr float kSlackCodesAtBlack = 5.0f; /* Flare, shading and the black level tint the deepest shadows. */
constexpr float kDeepShadow = 32.0f;
constexpr float kSlackOfLevel = 0.03f;
constexpr float kSlackOfContrast = 0.25f;

Triple toRgb(float luma, float cb, float cr)
{
	const float red = kRedPerCr * (cr - kNeutralChroma), blue = kBluePerCb * (cb - kNeutralChroma);
	return { luma + red, luma - kLumaWeights[0] / kLumaWeights[1] * red - kLumaWeights[2] / kLumaWeights[1] * blue,
		 luma + blue };
}

float lumaOf(const Triple &rgb)
{
	return kLumaWeights[0] * rgb[0] + kLumaWeights[1] * rgb[1] + kLumaWeights[2] * rgb[2];
}

Triple toYuv(const Triple &rgb)
{
	const float luma = lumaOf(rgb);
	return { luma, kNeutralChroma + (rgb[2] - luma) / kBluePerCb, kNeutralChroma + (rgb[0] - luma) / kRedPerCr };
}

float largest(const Triple &values)
{
	return std::max(std::max(values[0], values[1]), values[2]);
}

float smallest(const Triple &values)
{
	return std::min(std::min(values[0], values[1]), values[2]);
}

Cells cellsOf(Workers &workers, const Planar &frame)
{
	FloatPlanar planes{ reduce(workers, reduce(workers, frame[Luma])), reduce(workers, frame[Cb]),
			    reduce(workers, frame[Cr]) };
	const int width = planes[0].width();

	const FloatPlane peak = workers.makePlane(width, planes[0].height(), [&](int y, float *out) {
		const std::array rows{ planes[0].row(y), planes[1].row(y), planes[2].row(y) };
		std::array<const uint8_t *, kCell> pixels;
		for (int i = 0; i < kCell; i++)
			pixels[i] = frame[Luma].row(kCell * y + i);

		for (int x = 0; x < width; x++) {
			uint8_t brightest = 0;
#pragma GCC unroll 16
			for (int i = 0; i < kCell * kCell; i++)
				brightest = std::max(brightest, pixels[i / kCell][kCell * x + i % kCell]);

			const Triple rgb = toRgb(rows[0][x], rows[1][x], rows[2][x]);
			out[x] = largest(rgb) + brightest - rows[0][x];
			for (int c = 0; c < 3; c++)
				rows[c][x] = std::max(rgb[c], 0.0f);
		}
	});

	return { std::move(planes), localMax(workers, peak) };
}

int samplingPitch(const FloatPlane &cells)
{
	return std::max<int>(std::sqrt(cells.width() * cells.height() / kTonePairs), 1);
}

ToneMatch matchTones(const Cells &reference, const Cells &frame, const FloatPlane &unseen)
{
	const int pitch = samplingPitch(unseen);
	std::vector<ToneMatch::Pair> pairs;

	for (int y = 0; y < unseen.height(); y += pitch) {
		for (int x = 0; x < unseen.width(); x += pitch) {
			for (int c = 0; c < 3 && unseen.row(y)[x] == 0.0f; c++)
				pairs.push_back({ reference.rgb[c].row(y)[x], frame.rgb[c].row(y)[x] });
		}
	}

	return ToneMatch(pairs);
}

/* How much brighter a frame is than the clipped reference can tell, for each cell. */
struct Excess {
	FloatPlanar white; /* Where all colours clip. */
	FloatPlanar tinted; /* Where only some do. */
};

enum class Highlight : uint8_t {
	White,
	Coloured,
};

/* Where the reference is clipped it cannot paint, so the frame's own highlights nearby stand in. */
FloatPlanar excessNear(Workers &workers, const Cells &reference, const Cells &frame, const ToneMatch &tones,
		       const FloatPlane &mask, Highlight kind)
{
	const int width = mask.width(), height = mask.height();
	const FloatPlane known = workers.makePlane(width, height, [&](int y, float *out) {
		const std::array rgb{ reference.rgb[0].row(y), reference.rgb[1].row(y), reference.rgb[2].row(y) };
		const float *masked = mask.row(y);

		for (int x = 0; x < width; x++) {
			const Triple colour{ rgb[0][x], rgb[1][x], rgb[2][x] };
			out[x] = masked[x] == 0.0f && largest(colour) > kNearlyClipped &&
				 (smallest(colour) > kNearlyClipped) == (kind == Highlight::White);
		}
	});
	const Pyramid shares = pyramidOn(workers, reduce(workers, known), 1);

	FloatPlanar excess;
	for (int c = 0; c < 3; c++) {
		const FloatPlane values = workers.makePlane(width, height, [&](int y, float *out) {
			const float *used = known.row(y), *references = reference.rgb[c].row(y),
				    *own = frame.rgb[c].row(y);

			for (int x = 0; x < width; x++) {
				if (used[x] > 0.0f)
					out[x] = own[x] - tones(references[x]);
			}
		});
		excess[c] = expand(workers, inpaint(workers, reduce(workers, values), shares), width, height);
	}

	return excess;
}

struct Painter {
	const Planar &reference;
	const ToneMatch &tones;
	const Excess &excess;

	/* The 2x2 pixels that share one chroma sample. */
	void paint(Planar &frame, int x, int y, float share) const
	{
		const float cb = reference[Cb].row(y)[x], cr = reference[Cr].row(y)[x];
		Triple sum{};

		for (int i = 0; i < 4; i++) {
			const int row = 2 * y + i / 2, column = 2 * x + i % 2;
			Triple rgb = toRgb(reference[Luma].row(row)[column], cb, cr);

			const float white =
				ramp(smallest(rgb), kNearlyClipped - kClipBlend, kNearlyClipped + kClipBlend);

			for (int c = 0; c < 3; c++) {
				const float clipped =
					ramp(rgb[c], kNearlyClipped - kClipBlend, kNearlyClipped + kClipBlend);
				rgb[c] = tones(rgb[c]);
				if (clipped > 0.0f)
					rgb[c] += clipped * (white * excess.white[c].row(y / 2)[x / 2] +
							     (1 - white) * excess.tinted[c].row(y / 2)[x / 2]);
				sum[c] += rgb[c] / 4;
			}

			blend(frame[Luma].row(row)[column], toYuv(rgb)[Luma], share);
		}

		blend(frame[Cb].row(y)[x], toYuv(sum)[Cb], share);
		blend(frame[Cr].row(y)[x], toYuv(sum)[Cr], share);
	}

	static void blend(uint8_t &code, float value, float share) { code = toCode(code + (value - code) * share); }

	void paint(Workers &workers, Planar &frame, const FloatPlane &mask) const
	{
		workers.forStripes(frame[Cb].height(), [&](int from, int to) {
			FloatPlane line(frame[Cb].width(), 1);
			float *shares = line.row(0);

			for (int y = from; y < to; y++) {
				expandRow(mask, y, shares);
				for (int x = 0; x < line.width(); x++) {
					if (shares[x] > 0.0f)
						paint(frame, x, y, shares[x]);
				}

				frame[Luma].extend(2 * y);
				frame[Luma].extend(2 * y + 1);
				frame[Cb].extend(y);
				frame[Cr].extend(y);
			}
		});
	}
};

/*
 * White balance and the colour matrix make one colour far noisier than another, most of all in
 * shadows, and denoising leaves that as blotches of several cells. It is measured between cells
 * a little apart, because a moving object changes the colour of both alike.
 */
class ColourNoise
{
public:
	ColourNoise(const Cells &reference, const Cells &frame, const ToneMatch &tones, const FloatPlane &unseen)
	{
		const auto tintAt = [&](int x, int y) {
			Triple errors;
			for (int c = 0; c < 3; c++)
				errors[c] = frame.rgb[c].row(y)[x] - tones(reference.rgb[c].row(y)[x]);

			const float luma = lumaOf(errors);
			return Triple{ errors[0] - luma, errors[1] - luma, errors[2] - luma };
		};

		const int pitch = samplingPitch(unseen);
		std::array<std::array<std::vector<float>, kBins>, 3> steps;

		for (int y = 0; y + kApart < unseen.height(); y += pitch) {
			for (int x = 0; x + kApart < unseen.width(); x += pitch) {
				if (unseen.row(y)[x] > 0.0f ||
				    std::max(reference.peak.row(y)[x], frame.peak.row(y)[x]) > kNearlyClipped)
					continue;

				const Triple here = tintAt(x, y), there = tintAt(x + kApart, y + kApart);
				for (int c = 0; c < 3; c++)
					steps[c][binOf(reference.rgb[c].row(y)[x])].push_back(
						std::abs(here[c] - there[c]));
			}
		}

		for (int c = 0; c < 3; c++)
			std::transform(steps[c].begin(), steps[c].end(), deviations_[c].begin(), deviationOf);
	}

	float operator()(int colour, float reference) const { return deviations_[colour][binOf(reference)]; }

private:
	static constexpr int kBins = 8;
	static constexpr int kApart = 3;
	static constexpr std::size_t kMinSteps = 50;

	static int binOf(float code) { return toCode(code) * kBins / 256; }

	/* From the upper quartile, since black cuts off half of the noise and makes the median too low. */
	static float deviationOf(std::vector<float> &steps)
	{
		constexpr float kQuartileInDeviations = 1.63f;
		if (steps.size() < kMinSteps)
			return 0.0f;

		const auto quartile = steps.begin() + steps.size() * 3 / 4;
		std::nth_element(steps.begin(), quartile, steps.end());
		return *quartile / kQuartileInDeviations;
	}

	std::array<std::array<float, kBins>, 3> deviations_{};
};

struct MotionTest {
	const ToneMatch &tones;
	const ColourNoise &noise;
	float tolerance;
	float slope = (tones(64) + kToe) / (64 + kToe);

	/* The peaks are those of Cells, and `edge` is the reference's contrast. */
	bool operator()(const Triple &reference, const Triple &frame, float referencePeak, float framePeak,
			float edge) const
	{
		const Triple expected{ tones(reference[0]), tones(reference[1]), tones(reference[2]) };
		const bool referenceClips = slope < 1 && referencePeak > kNearlyClipped;
		const bool frameClips = slope > 1 && framePeak > kNearlyClipped;
		const float strongest = largest(expected);
		const float common = kSlackCodes * std::max(slope, 1.0f) + kSlackOfContrast * slope * edge;
		const float ofShadow = kSlackCodesAtBlack * std::max(slope, 1.0f) *
				       ramp(std::min(largest(reference), strongest), kDeepShadow, kDeepShadow / 2);

		/* A sensor clips ahead of the colour matrix, which then spoils every colour: red glass turns white. */
		if (referenceClips && largest(reference) > kMostlyClipped)
			return strongest - largest(frame) >
			       tolerance * (common + kSlackDeviations * tones.scatter(largest(reference)) +
					    kSlackOfLevel * strongest);

		Triple excess, slack;
		for (int c = 0; c < 3; c++) {
			excess[c] = std::min(frame[c], 255.0f) - expected[c];
			slack[c] = common + kSlackOfLevel * expected[c];

			/* What is clipped may be brighter than it looks, but not darker. */
			if (referenceClips)
				excess[c] = std::min(excess[c], 0.0f);
			if (frameClips && excess[c] < 0)
				slack[c] += slope * edge;

			const float scatter = kSlackDeviations * tones.scatter(reference[c]);
			const float ofColour = std::max(scatter, kSlackColourDeviations * noise(c, reference[c])) +
					       kSlackOfSaturation * (strongest - expected[c]);
			if (std::abs(excess[c]) > (slack[c] + ofColour + ofShadow) * tolerance)
				return true;

			slack[c] += scatter;
		}

		/* Brightness has little of the colours' noise, so it still finds a faint object. */
		return std::abs(lumaOf(excess)) > lumaOf(slack) * tolerance;
	}
};

/* 1 for each cell that has moved. */
FloatPlane findMotion(Workers &workers, const Cells &reference, const FloatPlane &contrast, const Cells &frame,
		      const MotionTest &moved)
{
	return workers.makePlane(contrast.width(), contrast.height(), [&](int y, float *out) {
		const float *edges = contrast.row(y), *referencePeaks = reference.peak.row(y),
			    *framePeaks = frame.peak.row(y);
		const std::array references{ reference.rgb[0].row(y), reference.rgb[1].row(y),
					     reference.rgb[2].row(y) };
		const std::array own{ frame.rgb[0].row(y), frame.rgb[1].row(y), frame.rgb[2].row(y) };

		for (int x = 0; x < contrast.width(); x++)
			out[x] = moved({ references[0][x], references[1][x], references[2][x] },
				       { own[0][x], own[1][x], own[2][x] }, referencePeaks[x], framePeaks[x], edges[x]);
	});
}

} /* namespace */

Deghoster::Deghoster(Workers &workers, const Planar &reference, float tolerance)
	: workers_(workers), reference_(reference), tolerance_(tolerance), cells_(cellsOf(workers, reference))
{
	const FloatPlane &green = cells_.rgb[1];
	const int last = green.width() - 1;

	contrast_ = workers.makePlane(green.width(), green.height(), [&](int y, float *out) {
		const float *above = green.row(y - 1), *own = green.row(y), *below = green.row(y + 1);

		for (int x = 0; x <= last; x++)
			out[x] = (std::abs(below[x] - above[x]) +
				  std::abs(own[std::min(x + 1, last)] - own[std::max(x - 1, 0)])) /
				 2;
	});
}

double Deghoster::repair(Planar &frame, const FloatPlane &unseen) const
{
	const Cells cells = cellsOf(workers_, frame);
	const ToneMatch tones = matchTones(cells_, cells, unseen);
	const ColourNoise noise(cells_, cells, tones, unseen);
	const FloatPlane moved = findMotion(workers_, cells_, contrast_, cells, { tones, noise, tolerance_ });

	int seenCells = 0, movedCells = 0;
	for (int y = 0; y < moved.height(); y++) {
		const float *lacking = unseen.row(y), *moving = moved.row(y);

		for (int x = 0; x < moved.width(); x++) {
			seenCells += lacking[x] == 0.0f;
			movedCells += lacking[x] < moving[x];
		}
	}

	/* Grown to take in the object's rim and small gaps, and then feathered. */
	const FloatPlane grown = localMax(workers_, localMax(workers_, moved));
	const FloatPlane wanted = workers_.makePlane(grown.width(), grown.height(), [&](int y, float *out) {
		std::transform(grown.row(y), grown.row(y) + grown.width(), unseen.row(y), out,
			       [](float a, float b) { return std::max(a, b); });
	});
	const FloatPlane mask = localMean(workers_, localMax(workers_, wanted));

	const Excess excess{ excessNear(workers_, cells_, cells, tones, mask, Highlight::White),
			     excessNear(workers_, cells_, cells, tones, mask, Highlight::Coloured) };
	Painter{ reference_, tones, excess }.paint(workers_, frame, mask);

	return seenCells ? 1.0 * movedCells / seenCells : 1.0;
}

} /* namespace acamera::photo */
