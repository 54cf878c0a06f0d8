/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tests of the readers of vendors' files
 */

#include <random>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tune/vendor/tables.h"
#include "tune/vendor_samples.h"

namespace acamera::test {

namespace {

using namespace tune::vendor;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string kRegistration =
	"\nstatic LookupTable t = { .cols = 2, .ptr = _t, .rows = sizeof(_t) / sizeof(_t[0]) };\n"
	"uint32_t get_calibrations_static_linear_x(ACameraCalibrations *c)\n"
	"{ if (c != 0) { c->calibrations[ CALIBRATION_T ] = &t; } return 0; }\n";

std::vector<int64_t> valuesOf(const std::string &definition)
{
	return readC(definition + kRegistration, "a.c").halves.at(0).tables.at("T").values;
}

std::string errorOf(const std::string &bytes)
{
	try {
		readVendorFile(bytes, "a.c");
	} catch (const tune::Error &error) {
		return error.what();
	}

	return "accepted";
}

std::string repeated(const std::string &text, std::size_t times)
{
	std::string all;
	while (times--)
		all += text;

	return all;
}

void expectSame(const Half &half, const MadeTables &made)
{
	ASSERT_EQ(half.tables.size(), made.size());
	for (const auto &[name, table] : made)
		EXPECT_EQ(half.tables.at(name).values, table.values) << name;
}

TEST(CReader, ExpressionsAreThoseOfC)
{
	EXPECT_THAT(valuesOf("int32_t _t[] = { 6 * 256 - 1, 2 << ( LOG2_GAIN_SHIFT - 2 ), 1920 / 2, 0xFFffL, 010, -(1 "
			     "+ 2) * 3, 1 | 2 << 1, (uint8_t)300, 10 - 4 - 3, };"),
		    ElementsAre(1535, 131072, 960, 65535, 8, -9, 5, 44, 3));
	EXPECT_THAT(valuesOf("static const unsigned short _t[] = { -6, 65530 };"), ElementsAre(65530, 65530));
	EXPECT_THAT(valuesOf("int16_t _t[] = { -6, 65530 };"), ElementsAre(-6, -6));
}

TEST(CReader, ShapesArePaddedWithZeros)
{
	EXPECT_THAT(valuesOf("uint8_t _t[4] = { 1, 2 };"), ElementsAre(1, 2, 0, 0));
	EXPECT_THAT(valuesOf("uint8_t _t[][ 3 ] = { { 1 }, {}, { 2, 3, }, };"), ElementsAre(1, 0, 0, 0, 0, 0, 2, 3, 0));
	EXPECT_THAT(valuesOf("uint8_t _t[][2] = { 1, 2, 3 };"), ElementsAre(1, 2, 3, 0));
	EXPECT_THAT(valuesOf("uint8_t _t[2];"), ElementsAre(0, 0));
}

TEST(CReader, CommentsMacrosAndConditionalsAreFollowed)
{
	EXPECT_THAT(valuesOf("#define LIST 1, \\\n TWO\n#define TWO 2\n#if 0\nit's not C\n#if 1\n#else\n#endif\n#elif "
			     "TWO > 1\n"
			     "uint8_t _t[] /* = { 9 }; */ = // { 8 }; \\\n 7\n { LIST };\n#else\nuint8_t _t[] = { 6 "
			     "};\n#endif"),
		    ElementsAre(1, 2));
}

TEST(CReader, OnlyRegisteredTablesCountAndTheAssignmentNamesThem)
{
	const VendorFile file =
		readC("float _other[] = { 1.5, X };\nuint16_t _t[][2] = { 1, 2, 3, 4 };" + kRegistration, "a.c");

	ASSERT_EQ(file.halves.at(0).tables.size(), 1U);
	EXPECT_EQ(file.halves[0].tables.at("T").statedRows, 2);
	EXPECT_EQ(file.halves[0].mode, "linear");
}

TEST(CReader, DoubtfulDataIsWarnedOf)
{
	for (const char *source :
	     { "uint8_t _t[] = { 256 };", "uint8_t _t[1] = { 1, 2 };", "#if UNKNOWN\n#endif\nuint8_t _t[] = { 1 };" })
		EXPECT_THAT(readC(source + kRegistration, "a.c").warnings, ElementsAre(HasSubstr("a.c:1: "))) << source;
}

TEST(CReader, FilesAsPeopleSaveThemReadAlike)
{
	/* The comment ends in a GBK character whose second byte is a backslash. */
	const std::string clean = asC(staticTables(), "get_static_calibrations");
	std::string windows = "// \xd5\x5c\r\n";
	std::string wide = "\xff\xfe";

	for (const char letter : clean.substr(clean.find("static"))) {
		windows += letter == '\n' ? "\r\n" : std::string(1, letter == ' ' ? '\t' : letter);
		wide += { letter, '\0' };
	}

	for (const std::string &bytes : { clean, "\xef\xbb\xbf" + clean, windows, wide })
		expectSame(readC(bytes, "a.c").halves.at(0), staticTables());
}

TEST(CReader, ErrorsNameTheLineAndTheCause)
{
	const std::pair<std::string, const char *> cases[] = {
		{ "\nuint8_t _t[] = { 1, FOO };" + kRegistration, "a.c:2: 'FOO' is not defined" },
		{ "uint8_t _t[] = { 1.5 };" + kRegistration, "a.c:1: '1.5' is not a whole number" },
		{ "uint8_t _t[] = { 1 2 };" + kRegistration, "a.c:1: expected a comma" },
		{ "uint8_t _t[] = { 1 / 0 };" + kRegistration, "division by zero" },
		{ kRegistration, "'_t' is not defined" },
		{ "uint8_t _t[] = { 1,\n 2", "a.c:1: the file is cut short" },
		{ "/* uint8_t", "cut short" },
		{ "uint8_t _t[] = { 1 };", "no table is registered" },
		{ "", "empty" },
		{ "{ \"pipeline\": [] }", "JSON" },
		{ "static uint32_t _CALIBRATION_TOP_CTL[] = { 1 };", "another family" },
		{ std::string("\x89PNG\r\n\x1a\n\0\0", 10), "neither C source nor" },
	};

	for (const auto &[source, words] : cases)
		EXPECT_THAT(errorOf(source), HasSubstr(words));
}

TEST(CReader, LimitsAreKept)
{
	std::string bomb = "#define M0 1,1\n";
	for (int i = 1; i < 40; i++)
		bomb += "#define M" + std::to_string(i) + repeated(" M" + std::to_string(i - 1), 2) + "\n";

	EXPECT_THAT(errorOf(bomb + "M39"), HasSubstr("macros expand to more than"));
	EXPECT_THAT(errorOf(repeated("(", 100000)), HasSubstr("nested more than 64"));
	EXPECT_THAT(errorOf(repeated("#if 1\n", 100)), HasSubstr("nested more than 64"));
	EXPECT_THAT(errorOf("uint8_t _t[] = { " + repeated("- ", 100000) + "1 };" + kRegistration),
		    HasSubstr("nested more than 64"));
	EXPECT_THAT(errorOf("uint8_t _t[1 << 20][1 << 20] = { 1 };" + kRegistration), HasSubstr("65536"));
	EXPECT_THAT(errorOf("uint8_t _t[] = { " + repeated("1,", 70000) + "};" + kRegistration), HasSubstr("65536"));
}

TEST(VendorFile, TheModeComesFromTheFunctionOrElseThePath)
{
	const auto modeOf = [](const char *function, const char *path) {
		return readVendorFile(asC({ { "T", { { 1 } } } }, function), path).halves.at(0).mode;
	};

	EXPECT_EQ(modeOf("get_calibrations_dynamic_fs_lin_x", "/linear/a.c"), "fs_lin");
	EXPECT_EQ(modeOf("get_dynamic_calibrations", "/linear/dynamic-calibration-dol2.c"), "fs_lin");
	EXPECT_EQ(modeOf("get_dynamic_calibrations", "/native/a.c"), "native");
	EXPECT_EQ(modeOf("get_dynamic_calibrations", "/alternative/a.c"), "linear");
}

TEST(LibraryReader, BothHalvesAreReadByTheirArraysSizes)
{
	const LibraryQuirks quirks{ .descriptors = { { "LIGHT_SRC", { 4, 4, 2 } },
						     { "CUSTOM_SETTINGS_CONTEXT", { 1, 3, 16 } } } };
	const VendorFile file = readVendorFile(asLibrary(staticTables(), dynamicTables(), quirks), "libdemo_dol2.so");

	ASSERT_EQ(file.halves.size(), 2U);
	expectSame(file.halves[0], staticTables());
	expectSame(file.halves[1], dynamicTables());
	EXPECT_TRUE(file.halves[1].dynamic);
	EXPECT_EQ(file.halves[0].mode, "fs_lin");
}

TEST(LibraryReader, LookAlikesAreRefused)
{
	const std::string good = asLibrary(staticTables(), {});
	std::string foreign = good;
	foreign[18] = 62;

	EXPECT_THAT(errorOf(asLibrary(staticTables(), {}, { .stripped = true })), HasSubstr("stripped"));
	EXPECT_THAT(errorOf(asLibrary({}, {})), HasSubstr("no calibration tables"));
	EXPECT_THAT(errorOf(good.substr(0, good.size() / 2)), HasSubstr("truncated"));
	EXPECT_THAT(errorOf(foreign), HasSubstr("64-bit Arm"));
}

TEST(VendorFile, DamageGivesTablesOrAnErrorThatNamesTheFile)
{
	std::mt19937 random(5);
	const MadeTables tables{ { "STATIC_WB", { { 464, 256, 256, 482 } } },
				 { "DP_SLOPE", { { 0, 170, 64, 9 }, 2, 2 } } };

	for (const std::string &good : { asC(tables, "get_static_calibrations"), asLibrary(tables, tables) }) {
		unsigned int refused = 0;

		for (unsigned int trial = 0; trial < 1500; trial++) {
			std::string bytes = trial % 5 ? good : good.substr(0, 1 + random() % good.size());
			for (unsigned int i = 0; i <= trial % 3; i++)
				bytes[random() % bytes.size()] = random() % 2 ? good[random() % good.size()] : random();

			const std::string error = errorOf(bytes);
			refused += error != "accepted";
			ASSERT_THAT(error, testing::AnyOf("accepted", testing::StartsWith("a.c:")));
		}

		EXPECT_GT(refused, 300U);
	}
}

} /* namespace */

} /* namespace acamera::test */
