/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tables as spreadsheets save them
 */

#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace acamera::tune {

/** The first row names the columns. Commas, semicolons or tabs part them. */
class Csv
{
public:
	struct Row {
		unsigned int line;
		std::vector<std::string> cells;
	};

	explicit Csv(const std::filesystem::path &file);

	const std::vector<Row> &rows() const { return rows_; }
	bool has(const std::string &column) const;
	const std::string &text(const Row &row, const std::string &column) const;
	/** With a decimal point or a decimal comma. */
	double number(const Row &row, const std::string &column) const;

private:
	std::filesystem::path file_;
	std::vector<std::string> columns_;
	std::vector<Row> rows_;
};

} /* namespace acamera::tune */
