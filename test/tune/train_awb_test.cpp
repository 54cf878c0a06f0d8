/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-tune train-awb
 */

#include <random>
#include <sstream>

#include "c55/hardware.h"
#include "imageio/writer.h"
#include "tune/awb/lit_shots.h"

#include "tool.h"

namespace acamera::test {

namespace {

using namespace tune;

class TrainAwb : public Tool
{
protected:
	/* A world in which nothing is grey: all surfaces lean to yellow. */
	std::string shoot(unsigned int first, unsigned int count) const
	{
		constexpr unsigned int kSide = 30;

		std::ostringstream table;
		table << "file,r,g,b\n";

		for (unsigned int shot = first; shot < first + count; shot++) {
			std::mt19937 random(shot);
			const auto within = [&](double spread) {
				return std::exp(spread * (random() % 201 - 100.0) / 100);
			};
			const double warmth = within(0.3);
			const std::array light{ 0.6 * warmth, 1.0, 0.55 / warmth };

			std::vector<std::array<double, 3>> surfaces(25);
			for (auto &surface : surfaces)
				surface = { 1.25 * within(0.15), 1.0, 0.65 * within(0.15) };

			std::vector<uint16_t> samples(kSide * kSide * 3);
			for (unsigned int i = 0; i < samples.size(); i++)
				samples[i] = 20000 * light[i % 3] *
					     surfaces[i / 3 / kSide / 6 * 5 + i / 3 % kSide / 6][i % 3];

			const std::string name = "shot " + std::to_string(shot) + ".png";
			imageio::writePng(at(name), { kSide, kSide }, samples);
			table << name << ',' << light[0] << ",1," << light[2] << '\n';
		}

		return table.str();
	}

	double meanError(const core::Tuning &tuning) const
	{
		const core::IlluminantEstimator estimator(tuning.awb.estimator);

		std::vector<double> errors;
		for (const LitShot &shot : readLitShots(folder_.path(), tuning.awb))
			errors.push_back(
				degreesBetween(estimator.estimate(shot.zones, c55::kZonesPerSide).white, shot.light));

		return ErrorSummary(errors).mean;
	}

	std::vector<std::string> command() const { return { "train-awb", folder_.path(), "-o", at("out.yaml") }; }
};

TEST_F(TrainAwb, LearnsWhatHoldsForUnseenShots)
{
	folder_.write(kLightsFile, shoot(0, 60));
	ASSERT_EQ(run(command()).status, 0);

	folder_.write(kLightsFile, shoot(100, 20));
	core::Tuning tuning = loadTuning(at("out.yaml"));
	EXPECT_LT(meanError(tuning), 1.5);

	tuning.awb.estimator.model.reset();
	EXPECT_GT(meanError(tuning), 5);
}

TEST_F(TrainAwb, ATableFromASpreadsheetGivesTheSameModel)
{
	const std::string clean = shoot(0, 10);
	folder_.write(kLightsFile, clean);
	ASSERT_EQ(run(command()).status, 0);
	const std::string expected = rig::readAll(at("out.yaml"));

	std::string saved = "\xef\xbb\xbf";
	for (std::size_t i = 0; i < clean.size(); i++) {
		const bool decimal = clean[i] == '.' && clean[i + 1] != 'p';
		saved += clean[i] == ',' ? ";" : (clean[i] == '\n' ? "\r\n" : std::string(1, decimal ? ',' : clean[i]));
	}

	folder_.write(kLightsFile, saved + ";;;\r\n");
	ASSERT_EQ(run(command()).status, 0);
	EXPECT_EQ(rig::readAll(at("out.yaml")), expected);
}

TEST_F(TrainAwb, BadInputIsNamed)
{
	expectRefusal(command(), { kLightsFile, "No such file" });

	const std::string table = shoot(0, 10);
	for (const auto &[text, cause] : { std::pair{ table + "gone.png,1,1,1\n", "gone.png" },
					   { table + "shot 1.png,red,1,1\n", "csv:12: r: expected a number" },
					   { table + "shot 1.png,1,0,1\n", "csv:12" },
					   { "file,r,g\nshot 1.png,1,1\n", "no column 'b'" },
					   { shoot(0, 3), "needs 10" } }) {
		folder_.write(kLightsFile, text);
		expectRefusal(command(), { cause });
	}

	folder_.write(kLightsFile, table);
	expectRefusal({ "train-awb", folder_.path(), "-o", at(kLightsFile) }, { "also an input" });
	EXPECT_EQ(rig::readAll(at(kLightsFile)), table);
}

} /* namespace */

} /* namespace acamera::test */
