/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The extension's blocks on their way to the driver
 */

#include <random>
#include <vector>

#include <gtest/gtest.h>

#include "c55/params_reader.h"
#include "c55/params_set.h"
#include "c55/params_writer.h"
#include "c55/uapi.h"

namespace acamera::c55 {

namespace {

std::vector<uint8_t> write(const IspSettings &settings, const IspSettings *previous, const Driver &driver)
{
	std::vector<uint8_t> buffer(paramsBufferSize(driver.level));
	buffer.resize(writeParams(settings, previous, driver, buffer));

	return buffer;
}

IspSettings junk(std::mt19937 &random)
{
	IspSettings settings;

	ExtensionSettings::forEach(
		[&]<typename Fields>(mali_c55_ext_block, Unit<Fields> &unit) {
			std::array<uint8_t, sizeof(Fields)> bytes{};
			std::generate(bytes.begin() + sizeof(unit.header), bytes.end(), std::ref(random));
			static_cast<Fields &>(unit) = std::bit_cast<Fields>(bytes);
			unit.enabled = true;
		},
		settings.extension);

	return settings;
}

TEST(Extension, AnyValuesAreWrittenSoThatAnySiliconsDriverTakesThem)
{
	std::mt19937 random(3);

	for (unsigned int trial = 0; trial < 200; trial++) {
		Driver driver(DriverLevel::Extended, trial ? random() : Driver::kAllFitted);
		driver.firstType += random() % 20;

		IspSettings settings = junk(random);
		IspSettings read;
		ASSERT_EQ(readParams(write(settings, nullptr, driver), driver, read), 0);

		ExtensionSettings::forEach(
			[&]<typename Fields>(mali_c55_ext_block block, Unit<Fields> &sent, const Unit<Fields> &got) {
				clampFields<Fields>(sent, driver);
				EXPECT_TRUE(got == (driver.has(block) ? sent : Unit<Fields>())) << block;
			},
			settings.extension, read.extension);
	}
}

TEST(Extension, AParamsSetTakesEveryDamagedBufferThatTheDriverTakes)
{
	const Driver driver(DriverLevel::Extended);
	std::mt19937 random(2);
	unsigned int accepted = 0;
	unsigned int refused = 0;

	for (int trial = 0; trial < 300; trial++) {
		const IspSettings before;
		std::vector<uint8_t> buffer = write(junk(random), &before, driver);
		buffer[random() % (trial % 2 ? buffer.size() : 24)] = random();

		ParamsSet set;
		const int ret = set.merge(std::string(buffer.begin(), buffer.end()));
		if (validateParams(buffer, driver)) {
			refused++;
			continue;
		}

		const std::string whole = set.whole();
		ASSERT_EQ(ret, 0) << trial;
		ASSERT_EQ(validateParams(std::vector<uint8_t>(whole.begin(), whole.end()), driver), 0) << trial;
		accepted++;
	}

	EXPECT_GT(accepted, 30U);
	EXPECT_GT(refused, 30U);
}

TEST(Extension, SinterLiteCountsIfBothBitsAreSet)
{
	EXPECT_TRUE(Driver(DriverLevel::Extended).fullSinter());
	EXPECT_FALSE(Driver(DriverLevel::Extended, Driver::kAllCapabilities).fullSinter());
}

TEST(Extension, TheDriverRefusesWhatDoesNotFitOrIsNotFitted)
{
	const IspSettings before;
	IspSettings settings;
	settings.extension.temper.enabled = true;

	std::vector<uint8_t> buffer = write(settings, &before, DriverLevel::Extended);
	ASSERT_EQ(buffer.size(), sizeof(uapi::BufferHeader) + sizeof(mali_c55_params_temper));
	EXPECT_EQ(validateParams(buffer, DriverLevel::Extended), 0);
	EXPECT_EQ(validateParams(buffer, DriverLevel::Linux7_3), -EINVAL);
	EXPECT_EQ(validateParams(buffer, { DriverLevel::Extended, Driver::kAllFitted & ~MALI_C55_GPS_TEMPER }),
		  -EINVAL);

	buffer[sizeof(uapi::BufferHeader) + offsetof(mali_c55_params_temper, recursion_limit)] = 64;
	EXPECT_EQ(validateParams(buffer, DriverLevel::Extended), -EINVAL);
}

} /* namespace */

} /* namespace acamera::c55 */
