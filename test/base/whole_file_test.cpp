/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tests of writing a file whole or not at all
 */

#include "base/whole_file.h"

#include <cerrno>

#include <gtest/gtest.h>

#include "support/scratch_folder.h"

namespace acamera::base {

namespace {

TEST(WholeFile, AFailedWriteLeavesTheOldFileAndNoOther)
{
	const test::ScratchFolder folder;
	const std::filesystem::path file = folder.path() / "file";
	const auto runOutOfSpace = [](std::FILE *stream) {
		std::fputs("half", stream);
		errno = ENOSPC;
		return false;
	};

	ErrorLog log;
	ASSERT_EQ(writeWhole(file, "old", log), 0);
	EXPECT_EQ(writeWhole(file, runOutOfSpace, log), -ENOSPC);
	EXPECT_EQ(log.message(), file.string() + ": No space left on device");
	EXPECT_EQ(folder.read("file"), "old");
	EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(WholeFile, TheCheckGivesEachCauseAndTheLogKeepsTheFirst)
{
	const test::ScratchFolder folder;
	const std::filesystem::path input = folder.write("input", "");

	ErrorLog log;
	EXPECT_EQ(checkWritable(folder.path() / "new", { input }, log), 0);
	EXPECT_EQ(checkWritable(input, { input }, log), -EEXIST);
	EXPECT_EQ(checkWritable(folder.path(), {}, log), -EISDIR);
	EXPECT_EQ(checkWritable(folder.path() / "absent/new", {}, log), -ENOENT);
	EXPECT_EQ(log.error(), -EEXIST);
	EXPECT_EQ(log.message(), input.string() + ": is also an input, and is left as it is");
}

} /* namespace */

} /* namespace acamera::base */
