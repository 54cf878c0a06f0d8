/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tests of what vendors' tables become
 */

#include <random>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "config/schema_reader.h"
#include "tune/vendor/importer.h"
#include "tune/vendor_samples.h"

namespace acamera::test {

namespace {

using namespace tune::vendor;
using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

MadeTables allTables()
{
	MadeTables tables = staticTables();
	tables.merge(dynamicTables());

	return tables;
}

Imported import(const MadeTables &made, const ImportOptions &options = {},
		const char *function = "get_calibrations_static_linear_x")
{
	return importTables(readC(asC(made, function), "a.c").halves.at(0).tables, options, {});
}

ImportOptions withRadial()
{
	ImportOptions options;
	options.radialWithMesh = true;
	options.frameSize = { 1920, 1080 };

	return options;
}

TEST(Importer, EveryTableIsConvertedAndEachChangesTheTuning)
{
	const MadeTables tables = allTables();
	const Imported whole = import(tables, withRadial());

	EXPECT_THAT(whole.unused, testing::IsEmpty());
	EXPECT_THAT(whole.warnings, testing::IsEmpty());

	for (const auto &[name, table] : tables) {
		MadeTables changed = tables;
		std::vector<int64_t> &values = changed[name].values;

		if (name == "CUSTOM_SETTINGS_CONTEXT")
			values[5] = 2 << 2;
		else if (name == "EVTOLUX_PROBABILITY_ENABLE" || name == "AWB_MIX_LIGHT_PARAMETERS")
			values[0] ^= 1;
		else if (name == "MESH_LS_WEIGHT")
			values[112] += 40;
		else
			std::for_each(values.begin() + std::ssize(values) / 3, values.end(),
				      [](int64_t &value) { value += value / 16 + 1; });

		const Imported other = import(changed, withRadial());
		EXPECT_TRUE(other.converted.contains(name)) << name;
		EXPECT_TRUE(other.tuning.toYaml("") != whole.tuning.toYaml("")) << name;
	}
}

TEST(Importer, UnitsBecomePhysical)
{
	ImportOptions options;
	options.lineTimeUs = 20;
	const core::Tuning tuning = import(allTables(), options).tuning;

	EXPECT_NEAR(tuning.blackLevel.levels[2](4), 202 * 16, 0.5);
	EXPECT_NEAR(tuning.agc.metering.target, 205 / 1024.0, 1e-4);
	EXPECT_NEAR(tuning.agc.metering.targetScale(100000 * 20), 0.5, 1e-4);
	EXPECT_NEAR(tuning.agc.flickerPeriod.count(), 0.01, 1e-9);
	EXPECT_NEAR(tuning.agc.routes.balanced.maxTime.count(), 0.04, 1e-9);
	EXPECT_NEAR(tuning.agc.routes.maxAnalogueGain, 16, 1e-3);
	EXPECT_NEAR(tuning.lux.greyLuxSeconds(5000), 24000 * 16 * 20e-6 * 0.18 * 1024 / 205, 1e-2);
	EXPECT_NEAR(tuning.tone.hdrTarget(4), 150 / 1024.0, 1e-4);
	EXPECT_NEAR(tuning.gamma.dark->begins.count(), 4096 * 20e-6, 1e-6);

	const core::LightPriorTuning &prior = tuning.awb.estimator.prior;
	EXPECT_NEAR(prior.locus[1].kelvin, 4000, 0.1);
	EXPECT_NEAR(prior.locus[1].white.red, 301 / 464.0, 1e-4);
	EXPECT_NEAR(prior.mesh->sample(prior.mesh->kelvin, { 256 / 464.0, 256 / 482.0 }), 1e6 / 198, 1);
	EXPECT_THAT(prior.range(core::AwbMode::Incandescent)->gains,
		    Pointwise(DoubleNear(1e-3), { 464 * 170 / 65536.0, 482 * 390 / 65536.0 }));
	EXPECT_NEAR(tuning.awb.bluePreference(2500), 240 / 256.0, 1e-4);

	EXPECT_EQ(tuning.colour.lights.back().kelvin, 4900);
	EXPECT_NEAR(tuning.colour.lights.back().matrix[1], -123 / 256.0, 1e-4);
	EXPECT_NEAR(tuning.shading.lights[0].gains[0][0], 100 / 64.0, 1e-3);
	EXPECT_FALSE(tuning.shading.radial);
	EXPECT_NEAR(tuning.af.lens.map(5), 510, 1e-3);
}

TEST(Importer, CurvesFollowTheVendorsRuleForRepeatsAndReversals)
{
	const Imported imported =
		import({ { "SHARPEN_FR", { { 0, 16, 512, 32, 512, 64, 1024, 64, 768, 0, 1280, 128 }, 2, 2 } } });
	const config::StopsCurve &strength = imported.tuning.sharpen.strength;

	for (const auto &[stops, value] :
	     { std::pair(1.0, 1.5), { 1.99, 2.0 }, { 2.01, 4.0 }, { 3.5, 4.0 }, { 4.5, 6.0 }, { 9.0, 8.0 } })
		EXPECT_NEAR(strength(std::exp2(stops)), value, 0.01) << stops;
	EXPECT_THAT(imported.warnings, ElementsAre(HasSubstr("backwards")));
}

TEST(Importer, ALibrarysMiscountedCurveIsReadWholeWithAWarning)
{
	const std::string library =
		asLibrary({}, dynamicTables(), { .descriptors = { { "MESH_SHADING_STRENGTH", { 1, 3, 4 } } } });
	const Imported imported = importTables(readLibrary(library, "a.so").halves.at(0).tables, {}, {});

	EXPECT_NEAR(imported.tuning.shading.strength(16), 0.75, 1e-4);
	EXPECT_THAT(imported.warnings, Contains(HasSubstr("MESH_SHADING_STRENGTH: the descriptor says 1 of 3 rows")));
}

TEST(Importer, EachVendorsOrderOfGammaThresholdsIsUnderstood)
{
	const auto blends = [](std::vector<int64_t> thresholds, const char *function) {
		MadeTables tables = allTables();
		tables["GAMMA_THRESHOLD"].values = std::move(thresholds);

		const std::optional<core::GammaTuning::Variant> dark = import(tables, {}, function).tuning.gamma.dark;
		return dark ? std::lround(dark->complete / dark->begins) : 0;
	};

	EXPECT_EQ(blends({ 10 << 18, 12 << 18 }, "get_calibrations_static_linear_x"), 4);
	EXPECT_EQ(blends({ 0, 10 << 18, 12 << 18 }, "get_calibrations_static_linear_x"), 0);
	EXPECT_EQ(blends({ 10 << 18, 13 << 18, 1 }, "get_static_calibrations"), 8);
	EXPECT_EQ(blends({ 10 << 18, 13 << 18, 0 }, "get_static_calibrations"), 0);
	EXPECT_EQ(blends({ 10 << 18, 12 << 18 }, "get_static_calibrations"), 0);
}

TEST(Importer, AMeshScaleThatDoesNotFitIsWarnedOf)
{
	ImportOptions options;
	options.meshScale = 2;
	const Imported imported = import(allTables(), options);

	EXPECT_NEAR(imported.tuning.shading.lights[0].gains[0][0], 100 / 32.0, 1e-3);
	EXPECT_THAT(imported.warnings, ElementsAre(HasSubstr("--mesh-scale")));
}

TEST(Importer, ABadTableIsListedAndTheRestAreKept)
{
	MadeTables tables = allTables();
	tables["RG_POS"].values[3] = 0;
	tables["AE_CONTROL"].values.resize(4);
	tables["SOMETHING_NEW"] = { { 1 } };
	const Imported imported = import(tables);

	EXPECT_THAT(imported.unused.at("MESH_RGBG_WEIGHT"), HasSubstr("each more than the one before"));
	EXPECT_THAT(imported.unused.at("AE_CONTROL"), HasSubstr("has 4 values"));
	EXPECT_EQ(imported.unused.at("SOMETHING_NEW"), "no counterpart");
	EXPECT_TRUE(imported.converted.contains("STATIC_WB"));
	EXPECT_FALSE(imported.tuning.awb.estimator.prior.mesh);
	EXPECT_EQ(imported.tuning.awb.estimator.prior.locus.size(), 5U);
}

TEST(Importer, AnUnreadableTableStopsItOnlyIfItIsWanted)
{
	const auto importWith = [](const std::string &name) {
		const std::string source =
			"uint16_t a[] __attribute__((aligned(4))) = { 400, 256, 256, 500 }; uint8_t b[] = { OUTSIDE "
			"};\n"
			"LookupTable x = { .ptr = a }; LookupTable y = { .ptr = b };\n"
			"void f() { c->calibrations[CALIBRATION_STATIC_WB] = &x; c->calibrations[CALIBRATION_";
		return importTables(readC(source + name + "] = &y; }", "a.c").halves.at(0).tables, {}, {});
	};

	EXPECT_TRUE(importWith("OTHER").converted.contains("STATIC_WB"));
	EXPECT_THAT(importWith("OTHER").unused.at("OTHER"), HasSubstr("a.c:1"));
	EXPECT_THROW(importWith("GAMMA"), tune::Error);
}

TEST(Importer, OneWildGammaValueDoesNotSpoilTheCurve)
{
	MadeTables tables{ { "GAMMA", { { 0, 2000, 30000, 3500, 4095 }, 2 } } };
	const Imported imported = import(tables);

	EXPECT_THAT(imported.tuning.gamma.curve,
		    testing::Pointwise(testing::DoubleNear(0.01), { 0.0, 0.49, 0.49, 0.85, 1.0 }));
	EXPECT_THAT(imported.warnings, testing::ElementsAre(HasSubstr("GAMMA")));
}

TEST(Importer, AnyValuesGiveATuningThatLoads)
{
	std::mt19937 random(7);
	const std::map<std::string, Table> good = readC(asC(allTables(), "f"), "a.c").halves.at(0).tables;

	for (unsigned int trial = 0; trial < 40; trial++) {
		std::map<std::string, Table> tables = good;

		std::erase_if(tables, [&](const auto &) { return random() % 16 == 0; });
		for (auto &[name, table] : tables) {
			const std::array<int64_t, 6> wild{ 0,	  1,	      -1,
							   65535, 0xffffffff, static_cast<int64_t>(random() % 4096) };

			if (random() % 12 == 0)
				table.values.resize(random() % (2 * table.size()));
			if (random() % 12 == 0)
				std::ranges::fill(table.values, wild[random() % wild.size()]);
			for (unsigned int i = random() % 3; i && table.size(); i--)
				table.values[random() % table.size()] = wild[random() % wild.size()];
		}

		const Imported imported = importTables(tables, withRadial(), {});
		ASSERT_EQ(imported.converted.size() + imported.unused.size(), tables.size());

		base::ErrorLog log;
		config::Document document;
		core::Tuning loaded;
		const auto define = [&](config::Schema &schema) { loaded.defineSchema(schema); };

		ASSERT_EQ(config::Document::parse(imported.tuning.toYaml(""), "out", document, log), 0)
			<< log.message();
		ASSERT_EQ(config::readDocument(document, define, log), 0) << log.message();
	}
}

} /* namespace */

} /* namespace acamera::test */
