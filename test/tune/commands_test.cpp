/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tests of acamera-tune import, check, show and schema
 */

#include "support/paths.h"
#include "tune/tool.h"
#include "tune/vendor_samples.h"

namespace acamera::test {

namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

using Import = Tool;
using Check = Tool;
using Show = Tool;
using Schema = Tool;

TEST_F(Import, HalvesAreJoinedAndModesKeptApart)
{
	MadeTables wide = dynamicTables();
	wide["AE_CONTROL"].values[1] = 102;
	MadeTables overridden = staticTables();
	overridden["AE_CONTROL"] = wide["AE_CONTROL"];

	const rig::Outcome outcome =
		run({ "import", folder_.write("d.c", asC(dynamicTables(), "get_calibrations_dynamic_linear_x")),
		      folder_.write("s.c", asC(overridden, "get_calibrations_static_linear_x")),
		      folder_.write("libx_dol2.so", asLibrary({}, wide)), "-o", at("out.yaml") });

	ASSERT_EQ(outcome.status, 0) << outcome.errors;
	EXPECT_THAT(outcome.output, HasSubstr("SHADING_RADIAL_R: it may be bypassed"));
	EXPECT_THAT(outcome.errors, HasSubstr("mode fs_lin has no static half"));

	EXPECT_NEAR(tune::loadTuning(at("out.yaml")).agc.metering.target, 0.2, 1e-3);
	EXPECT_EQ(tune::loadTuning(at("out.yaml")).shading.lights.size(), 3U);
	EXPECT_NEAR(tune::loadTuning(at("out-fs_lin.yaml")).agc.metering.target, 0.1, 1e-3);
	EXPECT_TRUE(tune::loadTuning(at("out-fs_lin.yaml")).shading.lights.empty());
}

TEST_F(Import, RefusalsWriteNothingAndSpareTheInput)
{
	const std::string source = asC(staticTables(), "get_static_calibrations");
	const std::string good = folder_.write("good.c", source);
	fs::create_symlink(good, at("link.yaml"));
	fs::resize_file(folder_.write("huge.c", ""), 9 << 20);

	expectRefusal({ "import", good, at("absent.c"), "-o", at("out.yaml") }, { "absent.c: No such file" });
	expectRefusal({ "import", good, folder_.write("cut.c", source.substr(0, 200)), "-o", at("out.yaml") },
		      { "cut.c:", "cut short" });
	expectRefusal({ "import", at("huge.c"), "-o", at("out.yaml") }, { "huge.c", "8 MiB" });
	expectRefusal({ "import", good, folder_.write("other.c", asC(dynamicTables(), "get_static_calibrations")), "-o",
			at("out.yaml") },
		      { "other.c", "good.c" });
	expectRefusal({ "import", folder_.write("odd.c", asC({ { "ODD", { { 1 } } } }, "f")), "-o", at("out.yaml") },
		      { "odd.c", "none of the tables" });
	expectRefusal({ "import", good, "--mode", "native", "-o", at("out.yaml") }, { "nothing for mode native" });
	expectRefusal({ "import", good, "-o", at("link.yaml") }, { "is also an input" });

	EXPECT_EQ(rig::readAll(good), source);
}

TEST_F(Check, ItNamesFileLineAndKeyAsTheIpaDoes)
{
	const std::string text = "version: 1\nalgorithms:\n  - Agc:\n      taget: 0.2\n";
	const rig::Outcome checked = run({ "check", folder_.write("bad.yaml", text) });

	EXPECT_EQ(checked.status, 1);
	EXPECT_THAT(checked.errors,
		    testing::AllOf(HasSubstr("bad.yaml:4: "), HasSubstr("taget"), HasSubstr("'target'")));

	const rig::Outcome streamed = rig::Simulation{ .tuning = text }.run({ "cam", "-c1", "-C1" });
	EXPECT_THAT(streamed.errors, HasSubstr(checked.errors.substr(checked.errors.find(".yaml:4"))));

	expectRefusal({ "check", folder_.write("sensor.yaml", "version: 1\nblack_level: 1\ndelay: {gain: 1}\n") },
		      { "sensor.yaml:3", "'delays'" });
}

TEST_F(Check, EveryShippedFilePassesAndSaysWhereItIsFrom)
{
	unsigned int files = 0;

	for (const std::string &folder : { sourcePath("tuning"), sourcePath("sensor_helpers") }) {
		for (const fs::directory_entry &entry : fs::directory_iterator(folder)) {
			const fs::path &file = entry.path();
			if (file.extension() != ".yaml")
				continue;

			files++;
			EXPECT_EQ(run({ "check", file }).status, 0) << file;
			EXPECT_THAT(rig::readAll(file), testing::ContainsRegex("^# SPDX[^\n]*\n#\n# .{20}")) << file;
		}
	}

	EXPECT_EQ(files, 9U);
}

TEST_F(Show, ThePageStandsAloneAndNamesStayText)
{
	const std::string name = "<img src=x onerror='a'>&.yaml";
	folder_.write("s.c", asC(staticTables(), "get_static_calibrations"));
	ASSERT_EQ(run({ "import", at("s.c"), "--radial", "-o", at("base.yaml") }).status, 0);
	folder_.write(name, "# </pre><script>a</script>\nversion: 1\nextends: base.yaml\n");

	ASSERT_EQ(run({ "show", at(name), "-o", at("page.html") }).status, 0);
	const std::string page = rig::readAll(at("page.html"));

	for (const char *part :
	     { "The locus", "Mesh weights", "Red at 3000 K", "Radial", "Gamma", "Ccm.saturation", "&#60;script&#62;" })
		EXPECT_THAT(page, HasSubstr(part));
	for (const char *part : { "<img", "<script", "href", "nan" })
		EXPECT_EQ(page.find(part), std::string::npos) << part;

	expectRefusal({ "show", at(name), "-o", at("base.yaml") }, { "is also an input" });
}

TEST_F(Schema, TheCommittedCopiesAreCurrent)
{
	const std::pair<std::vector<std::string>, const char *> copies[] = {
		{ { "schema" }, "/tuning/schema.json" },
		{ { "schema", "--sensor" }, "/sensor_helpers/schema.json" },
		{ { "schema", "--reference" }, "/docs/tuning-reference.md" },
	};

	for (const auto &[command, file] : copies)
		EXPECT_TRUE(run(command).output == rig::readAll(sourcePath(file)))
			<< "acamera-tune schema must write " << file << " again";
}

} /* namespace */

} /* namespace acamera::test */
