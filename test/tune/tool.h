/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Running acamera-tune
 */

#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/simulation.h"
#include "tune/files.h"

namespace acamera::test {

class Tool : public testing::Test
{
protected:
	std::string at(const std::string &name) const { return folder_.path() / name; }

	static rig::Outcome run(std::vector<std::string> arguments)
	{
		arguments.insert(arguments.begin(), "acamera-tune");
		return rig::runProgram(arguments);
	}

	/* It must fail with one message that has all these words, and write nothing. */
	void expectRefusal(const std::vector<std::string> &arguments, const std::vector<std::string> &words) const
	{
		const rig::Outcome outcome = run(arguments);

		EXPECT_EQ(outcome.status, 1) << outcome.errors;
		EXPECT_FALSE(std::filesystem::exists(at("out.yaml")));
		for (const std::string &word : words)
			EXPECT_THAT(outcome.errors, testing::HasSubstr(word));
	}

	rig::TemporaryFolder folder_;
};

} /* namespace acamera::test */
