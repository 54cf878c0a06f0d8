/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading YAML and JSON
 */

#include <clocale>
#include <random>

#include <gmock/gmock.h>

#include "config/document.h"
#include "config/reader.h"

#include "support/scratch_folder.h"

namespace acamera::config {

namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

constexpr Range kPercent{ 0, 100 };
constexpr char kSample[] = "name: \"caf\xc3\xa9 \xf0\x9f\x93\xb7\"\n"
			   "gain: 1.5\n"
			   "steps:\n"
			   "  - at: 1\n"
			   "    to: [2, 3]\n";

Document parsed(std::string_view bytes)
{
	Document document;
	base::ErrorLog log;
	EXPECT_EQ(Document::parse(bytes, "f", document, log), 0) << log.message();
	return document;
}

std::string refusal(std::string_view bytes)
{
	Document document;
	base::ErrorLog log;
	EXPECT_LT(Document::parse(bytes, "f", document, log), 0);
	return log.message();
}

template<typename Read> std::string readError(std::string_view text, const Read &read)
{
	const Document document = parsed(text);
	base::ErrorLog log;
	read(Reader(document, log));
	return log.message();
}

std::string replaced(std::string text, std::string_view from, std::string_view to)
{
	for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
		text.replace(at, from.size(), to);

	return text;
}

std::string repeated(std::string_view text, std::size_t count)
{
	std::string result;
	while (count--)
		result += text;

	return result;
}

std::string utf16(std::u16string_view text, bool bigEndian)
{
	std::string bytes;
	for (char16_t unit : text) {
		bytes += static_cast<char>(bigEndian ? unit >> 8 : unit);
		bytes += static_cast<char>(bigEndian ? unit : unit >> 8);
	}

	return bytes;
}

TEST(Document, ReadsYamlAndJsonAlike)
{
	for (const char *text : { kSample, "{\"gain\":15e-1,\n\t\"steps\":[{\"at\":1,\"to\":[2,3]}]}" }) {
		const std::string error = readError(text, [](const Reader &root) {
			EXPECT_EQ(root["gain"].number(kPercent), 1.5);
			EXPECT_THAT(root["steps"].items().at(0)["to"].numbers(kPercent), ElementsAre(2, 3));
		});
		EXPECT_EQ(error, "");
	}
}

TEST(Document, IgnoresHowTheFileWasSaved)
{
	const std::u16string wide = u"name: \"caf\u00e9 \U0001f4f7\"\r\ngain: 1.5\r\n"
				    u"steps:\r\n  - at: 1\r\n    to: [2, 3]\r\n";
	const Node clean = parsed(kSample).root;
	ASSERT_EQ(clean.children.size(), 3u);

	for (const std::string &bytes : {
		     "\xef\xbb\xbf"s + kSample,
		     kSample + "\x1a"s,
		     kSample + "# caf\xe9\n"s,
		     kSample + "\t\n"s,
		     replaced(kSample, "\n", "\r\n"),
		     replaced(kSample, "\n", "\r"),
		     replaced(kSample, "  ", "\xc2\xa0\xc2\xa0"),
		     replaced(kSample, "  ", "\t"),
		     replaced(kSample, "\n  ", "\n\t"),
		     replaced(kSample, ": ", ":\t"),
		     utf16(wide, false),
		     utf16(wide, true),
		     utf16(u"\ufeff" + wide, false),
		     utf16(u"\ufeff" + wide, true),
	     })
		EXPECT_TRUE(parsed(bytes).root == clean) << bytes;
}

TEST(Document, RefusesTabsWhoseWidthWouldMatter)
{
	EXPECT_THAT(refusal("a:\n  b:\n\tc: 1\n"), AllOf(StartsWith("f:3: "), HasSubstr("not tabs")));
}

TEST(Document, NamesTheLineAndTheCause)
{
	const std::pair<std::string, const char *> cases[] = {
		{ "", "f: the file is empty" },
		{ "# nothing\n", "f: the file is empty" },
		{ "a: 1\na: 2\n", "f:2: 'a' is given twice" },
		{ "a: 1\n---\nb: 2\n", "f:3: a second document" },
		{ "a: *b\n", "f:1: no anchor named 'b'" },
		{ "a: &a [*a]\n", "f:1: no anchor named 'a'" },
		{ "[1]: 2\n", "f:1: a key must be text" },
		{ "a: 1\nb: caf\xe9\n", "f:2: the text here is not UTF-8" },
		{ "a: 1\nb: \1\n", "f:2: not a YAML or JSON text file" },
		{ "```yaml\na: 1\n```\n", "remove the ``` lines" },
		{ "// note\n{\n\"a\": 1\n}\n", "start comments with #" },
		{ "a: [1, 2", "is it truncated?" },
	};

	for (const auto &[text, message] : cases)
		EXPECT_THAT(refusal(text), HasSubstr(message));
}

TEST(Document, NoticesAMissingEndMarker)
{
	EXPECT_TRUE(parsed("%YAML 1.1\n---\na: 1\n").unterminated);
	EXPECT_FALSE(parsed("%YAML 1.1\n---\na: 1\n...\n").unterminated);
	EXPECT_FALSE(parsed("a: 1\n").unterminated);
}

TEST(Document, LimitsDepthSizeAndValues)
{
	EXPECT_EQ(parsed(repeated("[", kMaxDepth) + repeated("]", kMaxDepth)).root.kind, Node::Kind::List);
	EXPECT_THAT(refusal(repeated("[", kMaxDepth + 1) + repeated("]", kMaxDepth + 1)), HasSubstr("deeper than 32"));
	EXPECT_THAT(refusal(repeated("[", 100000)), HasSubstr("deeper than 32"));
	EXPECT_EQ(refusal(std::string(kMaxFileBytes + 1, ' ')), "f: larger than 4 MiB");
	EXPECT_THAT(refusal("[" + repeated("1,", kMaxNodes) + "1]"), HasSubstr("more than 500000 values"));
}

TEST(Document, CountsWhatAliasesExpandTo)
{
	EXPECT_EQ(parsed("a: &x [1, 2]\nb: *x\n").root.children.at(1).children.size(), 2u);

	EXPECT_THAT(refusal("a: &a [" + repeated("1,", 999) + "]\nb: [" + repeated("*a,", 999) + "]"),
		    HasSubstr("more than 500000 values"));
	EXPECT_THAT(refusal("a: &a " + std::string(100000, 'x') + "\nb: [" + repeated("*a,", 999) + "]"),
		    HasSubstr("too much text"));
	EXPECT_THAT(refusal("a: &a " + repeated("[", 20) + repeated("]", 20) + "\nb: " + repeated("[", 20) + "*a" +
			    repeated("]", 20)),
		    HasSubstr("deeper than 32"));
}

TEST(Document, LoadNamesTheFile)
{
	const test::ScratchFolder folder;
	const std::string path = folder.path();
	const auto load = [](const std::string &file) {
		Document document;
		base::ErrorLog log;
		const int ret = Document::load(file, document, log);
		return std::pair(ret, log.message());
	};

	EXPECT_THAT(load(folder.write("good.yaml", kSample)), testing::Pair(0, ""));
	EXPECT_THAT(load(path + "/absent.yaml"),
		    testing::Pair(-ENOENT, path + "/absent.yaml: No such file or directory"));
	EXPECT_THAT(load(path), testing::Pair(-EISDIR, path + ": Is a directory"));

	std::filesystem::resize_file(path + "/good.yaml", 1 << 30);
	EXPECT_THAT(load(path + "/good.yaml"), testing::Pair(-EFBIG, path + "/good.yaml: larger than 4 MiB"));
}

TEST(Document, MutationsParseOrGiveOneLine)
{
	std::mt19937 random(1);

	int refused = 0;
	for (int round = 0; round < 3000; round++) {
		std::string text = kSample;
		for (int i = 0; i < 3; i++)
			text[random() % text.size()] = random();

		Document document;
		if (base::ErrorLog log; Document::parse(text, "f", document, log)) {
			refused++;
			ASSERT_THAT(log.message(), AllOf(StartsWith("f:"), Not(HasSubstr("\n"))));
		}
	}

	EXPECT_GT(refused, 0);
}

TEST(Reader, IgnoresTheLocale)
{
	/* The build makes the locale if the system has its source, and it must then load. */
	const char *folder = std::getenv("LOCPATH");
	if (!folder || !std::filesystem::exists(std::filesystem::path(folder) / "de_DE"))
		GTEST_SKIP() << "no de_DE locale in LOCPATH";
	ASSERT_TRUE(std::setlocale(LC_NUMERIC, "de_DE"));

	EXPECT_STREQ(std::localeconv()->decimal_point, ",");
	EXPECT_EQ(parsed("1.5").root.number(), 1.5);
	EXPECT_EQ(readError("2.5",
			    [](const Reader &root) {
				    root.number({ 0.5, 1.5 });
			    }),
		  "f:1: '2.5' is outside 0.5 to 1.5");

	std::setlocale(LC_NUMERIC, "C");
}

TEST(Reader, TakesOnlyFiniteNumbers)
{
	EXPECT_EQ(parsed("+.5").root.number(), 0.5);
	EXPECT_EQ(parsed("-1E2").root.number(), -100);

	for (const char *text : { "1,5", "nan", "inf", ".inf", "1e999", "12px", "+-1", "+", "''" })
		EXPECT_FALSE(parsed(text).root.number()) << text;
}

TEST(Reader, FallsBackOnlyForAbsentKeys)
{
	const auto read = [](const Reader &root) {
		EXPECT_EQ(root["section"]["number"].number(kPercent, 7), 7);
		EXPECT_EQ(root["text"].text("x"), "x");
		EXPECT_TRUE(root["list"].items().empty());
		EXPECT_TRUE(root["flag"].boolean(false));
		EXPECT_EQ(root["mode"].choice({ "slow", "fast" }, 0), 1u);
		root["count"].integer(kPercent, 3);
	};

	EXPECT_EQ(readError("section:\nflag: Yes\nmode: FAST\n", read), "");
	EXPECT_EQ(readError("flag: on\nmode: fast\ncount:\n", read), "f:3: count: expected a number, found nothing");
}

TEST(Reader, KeepsTheFirstErrorWithItsLineAndKey)
{
	const auto read = [](const Reader &root) {
		root.allowKeys({ "count", "enabled", "mode", "steps" });
		root["count"].integer(kPercent);
		root["enabled"].boolean(true);
		root["mode"].choice({ "slow", "fast" }, 0);
		for (const Reader &step : root["steps"].items())
			EXPECT_EQ(step["to"].numbers(kPercent, 2).size(), 2u);
	};

	const std::pair<const char *, const char *> cases[] = {
		{ "mode: fast", "f:1: count: missing; expected a number" },
		{ "count: 101\nenabled: 5", "f:1: count: '101' is outside 0 to 100" },
		{ "count: 1.5", "f:1: count: expected a whole number, found '1.5'" },
		{ "count: [1]", "f:1: count: expected a number, found a list" },
		{ "count: 1\nenable: no", "f:2: enable: unknown key; did you mean 'enabled'?" },
		{ "xyz: 1", "f:1: xyz: unknown key; expected one of count, enabled, mode, steps" },
		{ "count: 1\nenabled: 5", "f:2: enabled: expected true or false, found '5'" },
		{ "count: 1\nmode: fest", "f:2: mode: unknown value 'fest'; did you mean 'fast'?" },
		{ "count: 1\nsteps: 4", "f:2: steps: expected a list, found '4'" },
		{ "count: 1\nsteps:\n- to: [1]", "f:3: steps[0].to: expected 2 numbers, found 1" },
		{ "count: 1\nsteps:\n- to: [1,\n  x]", "f:4: steps[0].to[1]: expected a number, found 'x'" },
		{ "[1]", "f:1: expected keys with values, found a list" },
	};

	for (const auto &[text, message] : cases)
		EXPECT_EQ(readError(text, read), message);
}

} /* namespace */

} /* namespace acamera::config */
