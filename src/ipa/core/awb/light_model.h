/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a scene's colours say about its light
 */

#pragma once

#include <array>
#include <span>
#include <vector>

#include "ipa/core/awb/locus.h"

namespace acamera::core {

/* Log colour, turned and scaled so that lights lie in the same place for any sensor. */
struct ColourPlane {
	/* In steps of the grid of candidate lights. */
	struct Point {
		double warm;
		double across;
	};

	static constexpr int kColumns = 48;
	static constexpr int kRows = 24;
	static constexpr int kCandidates = kColumns * kRows;
	static constexpr double kStepsFromD65ToA = 20;

	ColourPlane() = default;
	explicit ColourPlane(const Locus &locus);

	static Point candidate(int index);

	Point locate(Chroma colour) const;
	Chroma colour(Point point) const;
	/* The length of a step, in log colour. */
	double pitch() const;

	/* Both in the logarithms of red and of blue over green. */
	std::vector<double> origin = std::vector<double>(2);
	std::vector<double> warmStep{ 0.03, -0.04 };
};

/* The logarithm of how likely each candidate is, but for a constant. */
using LightScores = std::array<float, ColourPlane::kCandidates>;

struct ZoneColour {
	/* The brightness is that of the four Bayer planes, as a root of squares. */
	double green() const { return brightness / std::sqrt(colour.red * colour.red + 2 + colour.blue * colour.blue); }

	Chroma colour; /* Before white balance. */
	double share = 0.0; /* Of its pixels that counted; 0 for a zone with no colour. */
	double brightness = 1.0; /* On any scale, and all alike if it is not known. */
};

/* Histograms of the zones' colours. Many zones of one colour count little more than a few. */
struct SceneColours {
	enum Channel : uint8_t {
		Surfaces,
		Edges, /* The differences between neighbouring zones. */
	};

	static constexpr unsigned int kChannels = 2;

	struct Bin {
		int column;
		int row;
		float weight;
	};

	struct Sample {
		ColourPlane::Point point;
		double weight; /* They sum to 1. */
	};

	SceneColours(const ColourPlane &plane, std::span<const ZoneColour> zones, unsigned int columns);

	std::vector<Sample> samples;
	std::array<std::vector<Bin>, kChannels> bins; /* Row by row. */
	/* How many bins the colours are spread over, in effect. */
	double richness = 0.0;
};

/* A learnt model, as a tuning file holds it. */
struct LightModelTuning {
	void defineSchema(config::Schema &schema);

	ColourPlane plane;
	std::vector<double> filters;
	std::vector<double> bias;
};

class LightModel
{
public:
	/* A filter's middle is a colour equal to the candidate, and warmer candidates lie to its right. */
	static constexpr int kFilterColumns = 48;
	static constexpr int kFilterRows = 24;
	static constexpr int kFilterSize = kFilterColumns * kFilterRows;

	struct Estimate {
		ColourPlane::Point light;
		double warmSpread; /* The standard deviation of the likely candidates, in steps. */
	};

	/* It knows only how surfaces commonly scatter about grey, and has no bias. */
	explicit LightModel(const Locus &locus);
	explicit LightModel(const LightModelTuning &learnt);

	const ColourPlane &plane() const { return plane_; }

	/* Adds the evidence and the bias to `scores`. */
	void score(const SceneColours &scene, LightScores &scores) const;
	static LightScores probabilities(const LightScores &scores);
	static Estimate estimate(const SceneColours &scene, const LightScores &scores);

	/* Calls visit(first candidate, first filter element, count, weight) for each run that a bin reaches. */
	template<typename Visit> static void forEachRun(const SceneColours &scene, const Visit &visit)
	{
		for (unsigned int channel = 0; channel < SceneColours::kChannels; channel++) {
			for (const SceneColours::Bin &bin : scene.bins[channel]) {
				const int left = bin.column - kFilterColumns / 2;
				const int top = bin.row - kFilterRows / 2;
				const int from = std::max(left, 0);
				const int to = std::min(left + kFilterColumns, ColourPlane::kColumns);

				for (int row = std::max(top, 0); row < std::min(top + kFilterRows, ColourPlane::kRows);
				     row++)
					visit(row * ColourPlane::kColumns + from,
					      (channel * kFilterRows + row - top) * kFilterColumns + from - left,
					      to - from, bin.weight);
			}
		}
	}

	/* After a change to the filters. */
	void update();

	std::vector<float> filters;
	LightScores bias{};

private:
	/* With zeros on both sides of each row, so that every run is a whole row long. */
	static constexpr int kPaddedColumns = kFilterColumns + 2 * ColourPlane::kColumns;

	std::vector<float> padded_;
	ColourPlane plane_;
};

/* to[i] += from[i] * weight, in a form that compilers turn into vector code. */
inline void addScaled(float *__restrict to, const float *__restrict from, int count, float weight)
{
	constexpr int kBlock = 4;

	int i = 0;
	for (; i + kBlock <= count; i += kBlock) {
		for (int j = 0; j < kBlock; j++)
			to[i + j] += from[i + j] * weight;
	}
	for (; i < count; i++)
		to[i] += from[i] * weight;
}

} /* namespace acamera::core */
