/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Fit the noise model to raw shots
 */

#include <map>
#include <numeric>

#include "tune/calibration/fits.h"
#include "tune/calibration/least_squares.h"

namespace acamera::tune::calibration {

namespace {

constexpr double kBinsPerStop = 4;
constexpr double kMinSignal = 1.0 / 4096;
constexpr std::size_t kMinCells = 24;

/* A cell with more than this over its bin's median holds an edge or a texture. */
constexpr double kMaxOverMedian = 2.5;

/* Both are shares of the range from black to white. */
struct Sample {
	double gain;
	double signal;
	double variance;
};

void addSamples(const ShotAndBlack &shot, std::vector<Sample> &samples)
{
	std::map<int, std::vector<std::pair<double, double>>> bins;

	for (const Shot::Cell &cell : shot.shot->cells) {
		for (std::size_t c = 0; c < cell.mean.size() && !cell.clipped; c++) {
			const double range = 1 - shot.black[c];
			const double signal = shot.shot->labels.subject == Labels::Subject::Dark
						      ? 0.0
						      : (cell.mean[c] - shot.black[c]) / range;

			bins[std::lround(kBinsPerStop * std::log2(std::max(signal, kMinSignal)))].emplace_back(
				cell.variance[c] / (range * range), signal);
		}
	}

	for (auto &[bin, cells] : bins) {
		std::ranges::sort(cells);
		std::erase_if(cells, [limit = kMaxOverMedian * cells[cells.size() / 2].first](const auto &cell) {
			return cell.first > limit;
		});
		if (cells.size() < kMinCells)
			continue;

		Sample &sample = samples.emplace_back(Sample{ shot.shot->gain(), 0, 0 });
		for (const auto &[variance, signal] : cells) {
			sample.variance += variance / cells.size();
			sample.signal += std::max(signal, 0.0) / cells.size();
		}
	}
}

} /* namespace */

/* The variance is gain x signal / electrons + (gain x read / electrons)^2 + converter^2. */
NoiseFit::NoiseFit(const Shots &shots, double binning)
{
	constexpr double kNoNoise = 1e-12;
	constexpr double kMaxElectrons = 1e9;

	std::vector<Sample> samples;
	for (const ShotAndBlack &shot : shots)
		addSamples(shot, samples);

	readToldFromConverter = std::ranges::any_of(
		samples, [&](const Sample &a) { return std::abs(std::log2(a.gain / samples.front().gain)) >= 1; });

	const auto terms = [&](const Sample &s) {
		return std::array{ s.gain * s.signal, s.gain * s.gain, readToldFromConverter ? 1.0 : 0.0 };
	};

	/* A dark frame alone shows no photon noise, so what is assumed of that stays. */
	const bool lit = std::ranges::any_of(samples, [](const Sample &s) { return s.signal > 0; });

	LeastSquares fit(3);
	for (const Sample &sample : samples)
		fit.add(terms(sample), sample.variance, std::pow(sample.variance + kNoNoise, -2));

	std::vector<double> factors = fit.solve();
	for (double &factor : factors)
		factor = std::max(factor, 0.0);

	if (lit)
		noise.fullScaleElectrons = 1 / std::max(factors[0] * binning, 1 / kMaxElectrons);
	noise.readElectrons = std::sqrt(factors[1] * binning) * noise.fullScaleElectrons;
	noise.converterNoise = std::sqrt(factors[2]);

	for (const Sample &sample : samples) {
		const double modelled =
			std::inner_product(factors.begin(), factors.end(), terms(sample).begin(), kNoNoise);
		error += std::abs(std::sqrt(modelled / (sample.variance + kNoNoise)) - 1) / samples.size();
	}
}

} /* namespace acamera::tune::calibration */
