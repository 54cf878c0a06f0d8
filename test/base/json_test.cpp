/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tests of the JSON writer
 */

#include "base/json.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <vector>

#include <gtest/gtest.h>

#include "config/document.h"

namespace acamera::base {

namespace {

template<typename T> std::string textOf(const T &item, int digits = kDefaultDigits)
{
	return JsonWriter(digits).value(item).text();
}

TEST(Json, PlacesCommasInNestedValues)
{
	JsonWriter json;
	json.beginObject().member("on", true).member("name", "a").key("items").beginArray();
	json.beginObject().endObject().value(std::vector<int>{}).value(std::array{ 1.5, -2.0 }).endArray();
	json.member("none", std::optional<int>()).member("some", std::optional(false)).endObject();

	EXPECT_EQ(json.text(),
		  R"({"on": true, "name": "a", "items": [{}, [], [1.5, -2]], "none": null, "some": false})");
}

TEST(Json, BreaksLinesWhereAsked)
{
	JsonWriter json;
	json.beginObject().newLine(2).member("a", 1).newLine(2).member("b", 2).newLine(0).endObject();

	EXPECT_EQ(json.text(), "{\n  \"a\": 1,\n  \"b\": 2\n}");
}

TEST(Json, KeepsIntegersExact)
{
	EXPECT_EQ(textOf(std::numeric_limits<uint64_t>::max()), "18446744073709551615");
	EXPECT_EQ(textOf(std::numeric_limits<int64_t>::min()), "-9223372036854775808");
	EXPECT_EQ(textOf(uint8_t{ 65 }), "65");
}

TEST(Json, RoundsOtherNumbersAndGivesNoExponent)
{
	EXPECT_EQ(textOf(1.0 / 3), "0.3333333");
	EXPECT_EQ(textOf(1.0 / 3, 12), "0.333333333333");
	EXPECT_EQ(textOf(0.1F), "0.1");
	EXPECT_EQ(textOf(123456789.0), "123456800");
	EXPECT_EQ(textOf(-2.5e-7), "-0.00000025");

	for (const double extreme : { std::numeric_limits<double>::max(), std::numeric_limits<double>::min() })
		EXPECT_EQ(std::stod(textOf(extreme, 17)), extreme);
}

TEST(Json, WritesNullForWhatIsNotANumber)
{
	EXPECT_EQ(textOf(std::array{ NAN, INFINITY, -INFINITY }), "[null, null, null]");
}

TEST(Json, EscapesText)
{
	EXPECT_EQ(textOf(std::string("\"\\\n\0\x7f", 5)), R"("\"\\\u000a\u0000\u007f")");
	EXPECT_EQ(textOf("é€😀"), "\"é€😀\"");
	EXPECT_EQ(JsonWriter().key("a\"b").text(), R"("a\"b": )");
}

TEST(Json, ReplacesBytesThatAreNotUtf8)
{
	EXPECT_EQ(textOf("caf\xe9.jpg"), R"("caf\ufffd.jpg")");
	EXPECT_EQ(textOf("\xe2\x82"), R"("\ufffd\ufffd")") << "cut short";
	EXPECT_EQ(textOf("\xc0\xaf"), R"("\ufffd\ufffd")") << "overlong";
	EXPECT_EQ(textOf("\xed\xa0\x80"), R"("\ufffd\ufffd\ufffd")") << "a surrogate";
	EXPECT_EQ(textOf("\xf4\x90\x80\x80"), R"("\ufffd\ufffd\ufffd\ufffd")") << "beyond Unicode";
}

TEST(Json, AnyAsciiTextIsReadBackByAParser)
{
	std::mt19937 random(1);

	for (int trial = 0; trial < 200; trial++) {
		std::string text(1 + random() % 20, ' ');
		for (char &letter : text)
			letter = static_cast<char>(1 + random() % 127);

		config::Document document;
		ErrorLog log;
		ASSERT_EQ(config::Document::parse(textOf(std::array{ text }), "json", document, log), 0)
			<< log.message();
		EXPECT_EQ(document.root.children.at(0).text, text);
	}
}

} /* namespace */

} /* namespace acamera::base */
