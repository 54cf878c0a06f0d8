/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What calibration keeps of one raw shot
 */

#include "tune/calibration/shot.h"

#include <algorithm>
#include <charconv>
#include <map>
#include <numeric>
#include <sstream>

#include "tune/calibration/least_squares.h"
#include "tune/error.h"

namespace acamera::tune::calibration {

namespace {

using Subject = Labels::Subject;

/* Some sensors send junk in their outermost rows. */
constexpr unsigned int kBorderQuads = 2;
constexpr unsigned int kMinQuadsInCell = 2;

constexpr double kMaxDarkLevel = 0.125;
constexpr double kMaxDarkRange = 0.002;
constexpr double kMaxFlatRipple = 0.02;

std::optional<double> numberBetween(std::string_view word, std::string_view prefix, std::string_view suffix)
{
	if (word.size() <= prefix.size() + suffix.size() || !word.starts_with(prefix) || !word.ends_with(suffix))
		return std::nullopt;

	std::string digits(word.substr(prefix.size(), word.size() - prefix.size() - suffix.size()));
	std::ranges::replace(digits, ',', '.');

	double number = 0.0;
	const char *end = digits.data() + digits.size();
	const bool whole = std::from_chars(digits.data(), end, number, std::chars_format::fixed).ptr == end;

	return whole && std::isnormal(number) && number > 0 ? std::optional(number) : std::nullopt;
}

void readWord(const std::string &word, Labels &labels)
{
	static const std::map<std::string_view, Subject> kSubjects{ { "dark", Subject::Dark },
								    { "black", Subject::Dark },
								    { "flat", Subject::Flat },
								    { "chart", Subject::ColorChecker },
								    { "colorchecker", Subject::ColorChecker } };
	static const std::map<std::string_view, double> kLamps{ { "horizon", 2300 }, { "a", 2856 },   { "d50", 5003 },
								{ "d55", 5503 },     { "d65", 6504 }, { "d75", 7504 } };
	static const std::map<std::string_view, double> kTubes{ { "f12", 3000 },  { "u30", 3000 }, { "f11", 4000 },
								{ "tl84", 4000 }, { "f2", 4230 },  { "cwf", 4230 } };

	if (kSubjects.contains(word)) {
		labels.subject = kSubjects.at(word);
	} else if (kLamps.contains(word) || kTubes.contains(word)) {
		labels.offLocus = kTubes.contains(word);
		labels.kelvin = (labels.offLocus ? kTubes : kLamps).at(word);
		labels.light = word;
		std::ranges::transform(word, labels.light.begin(),
				       [](unsigned char letter) { return std::toupper(letter); });
	} else if (const std::optional<double> kelvin = numberBetween(word, "", "k");
		   kelvin >= 1500 && kelvin <= 30000) {
		labels.kelvin = kelvin;
		labels.light = std::to_string(std::lround(*kelvin)) + " K";
	} else if (word == "tube" || word == "led") {
		labels.offLocus = true;
	} else if (const std::optional<double> lux = numberBetween(word, "", "lux")) {
		labels.lux = lux;
	} else if (const std::optional<double> microseconds = numberBetween(word, "", "us")) {
		labels.seconds = *microseconds / 1e6;
	} else if (const std::optional<double> milliseconds = numberBetween(word, "", "ms")) {
		labels.seconds = *milliseconds / 1e3;
	} else if (const std::optional<double> gain = numberBetween(word, "gain", "")) {
		labels.gain = gain;
	}
}

Shot::Cell measureCell(const Quads &quads, unsigned int column, unsigned int row)
{
	const auto edge = [](unsigned int index, unsigned int cells, unsigned int length) {
		return std::clamp(index * length / cells, kBorderQuads, length - kBorderQuads);
	};

	Shot::Cell cell{};
	unsigned int blocks = 0;
	unsigned int clipped = 0;

	for (unsigned int y = edge(row, Shot::kRows, quads.height); y + 1 < edge(row + 1, Shot::kRows, quads.height);
	     y += 2) {
		for (unsigned int x = edge(column, Shot::kColumns, quads.width);
		     x + 1 < edge(column + 1, Shot::kColumns, quads.width); x += 2) {
			const std::array block{ quads.at(x, y), quads.at(x + 1, y), quads.at(x, y + 1),
						quads.at(x + 1, y + 1) };

			blocks++;
			clipped += std::ranges::max(block[0]) > quads.clipped;

			/* This difference is blind to slopes, and to edges along rows or columns. */
			for (std::size_t c = 0; c < cell.mean.size(); c++) {
				cell.mean[c] += (block[0][c] + block[1][c] + block[2][c] + block[3][c]) / 4;
				cell.variance[c] +=
					std::pow((block[0][c] - block[1][c] - block[2][c] + block[3][c]) / 2, 2);
			}
		}
	}

	for (std::size_t c = 0; c < cell.mean.size(); c++) {
		cell.mean[c] /= blocks;
		cell.variance[c] /= blocks;
	}
	cell.clipped = clipped > blocks / 50;

	return cell;
}

/* A flat field is as smooth as a polynomial, and a dark frame is level too. */
Subject subjectByContent(const std::vector<Shot::Cell> &cells)
{
	const auto terms = [](unsigned int cell) {
		const unsigned int row = cell / Shot::kColumns;
		const double x = (cell % Shot::kColumns + 0.5) / Shot::kColumns - 0.5;
		const double y = (row + 0.5) / Shot::kRows - 0.5;

		return std::array{ 1.0, x, y, x * x, x * y, y * y, x * x * x * x, x * x * y * y, y * y * y * y };
	};

	LeastSquares fit(terms(0).size());
	std::vector<double> levels;
	for (unsigned int i = 0; i < cells.size(); i++)
		fit.add(terms(i), levels.emplace_back(cells[i].mean[1]));

	const std::vector<double> surface = fit.solve();
	double squares = 0.0;
	for (unsigned int i = 0; i < cells.size(); i++)
		squares +=
			std::pow(std::inner_product(surface.begin(), surface.end(), terms(i).begin(), -levels[i]), 2);

	std::ranges::sort(levels);
	const double middle = levels[levels.size() / 2];
	if (middle < kMaxDarkLevel && levels[levels.size() * 9 / 10] - levels[levels.size() / 10] < kMaxDarkRange)
		return Subject::Dark;

	return std::sqrt(squares / cells.size()) < kMaxFlatRipple * middle ? Subject::Flat : Subject::Unknown;
}

} /* namespace */

Labels::Labels(const std::filesystem::path &path)
{
	std::string text = path.parent_path() / path.stem();
	for (char &letter : text)
		letter = letter == '_' || letter == '-' || letter == '/'
				 ? ' '
				 : std::tolower(static_cast<unsigned char>(letter));

	std::istringstream words(text);
	for (std::string word; words >> word;)
		readWord(word, *this);
}

Shot::Shot(const std::filesystem::path &file, const std::filesystem::path &name) : title(name), labels(name)
{
	constexpr std::array kOrders{ "RGGB", "GRBG", "GBRG", "BGGR" };

	const imageio::Mosaic mosaic = imageio::readMosaic(file);

	const Quads frame(mosaic);
	if (frame.width < kColumns * (kMinQuadsInCell + kBorderQuads) ||
	    frame.height < kRows * (kMinQuadsInCell + kBorderQuads))
		throw Error(file, "smaller than the 512x384 pixels that calibration needs");

	quads = { frame.width, frame.height };
	codes = frame.codes;
	format = std::to_string(mosaic.size.width) + "x" + std::to_string(mosaic.size.height) + " " +
		 kOrders[static_cast<int>(mosaic.order)];

	if (const std::optional<imageio::Rgb> &black = mosaic.blackLevel)
		statedBlack = { (*black)[0] / codes, (*black)[1] / codes, (*black)[1] / codes, (*black)[2] / codes };
	if (!labels.seconds)
		labels.seconds = mosaic.exif.exposureSeconds;
	if (!labels.gain && mosaic.exif.iso)
		labels.gain = *mosaic.exif.iso / 100;

	for (unsigned int cell = 0; cell < kColumns * kRows; cell++)
		cells.push_back(measureCell(frame, cell % kColumns, cell / kColumns));

	if (labels.subject == Subject::Unknown)
		labels.subject = subjectByContent(cells);
	if (labels.subject == Subject::Unknown || labels.subject == Subject::ColorChecker)
		chart = findChart(frame);
	if (chart)
		labels.subject = Subject::ColorChecker;
}

} /* namespace acamera::tune::calibration */
