/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tables as spreadsheets save them
 */

#include "tune/csv.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <sstream>

#include "config/encoding.h"
#include "tune/files.h"

namespace acamera::tune {

namespace {

constexpr std::size_t kMaxBytes = 16 << 20;

std::string trimmed(const std::string &text)
{
	const std::size_t first = text.find_first_not_of(" \t");

	return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

std::vector<std::string> split(const std::string &line, char separator)
{
	std::vector<std::string> cells(1);
	bool quoted = false;

	for (std::size_t i = 0; i < line.size(); i++) {
		if (quoted && line.compare(i, 2, "\"\"") == 0)
			cells.back() += line[i++];
		else if (line[i] == '"')
			quoted = !quoted;
		else if (line[i] == separator && !quoted)
			cells.emplace_back();
		else
			cells.back() += line[i];
	}

	std::transform(cells.begin(), cells.end(), cells.begin(), trimmed);
	while (!cells.empty() && cells.back().empty())
		cells.pop_back();

	return cells;
}

} /* namespace */

Csv::Csv(const std::filesystem::path &file) : file_(file)
{
	std::istringstream text(config::toUtf8(readFile(file, kMaxBytes)));
	char separator = 0;
	unsigned int number = 0;

	for (std::string line; std::getline(text, line);) {
		number++;
		if (line.starts_with('#') || line.starts_with("sep=") ||
		    line.find_first_not_of(" \t,;") == std::string::npos)
			continue;

		if (!separator) {
			separator = line.find(';') != std::string::npos
					    ? ';'
					    : (line.find(',') != std::string::npos ? ',' : '\t');
			std::transform(line.begin(), line.end(), line.begin(),
				       [](unsigned char c) { return std::tolower(c); });
			columns_ = split(line, separator);
			continue;
		}

		Row &row = rows_.emplace_back(Row{ number, split(line, separator) });
		if (row.cells.size() > columns_.size())
			throw Error(file, number, "has more cells than the first row has names");
		row.cells.resize(columns_.size());
	}

	if (rows_.empty())
		throw Error(file, "has no rows below the column names");
}

bool Csv::has(const std::string &column) const
{
	return std::find(columns_.begin(), columns_.end(), column) != columns_.end();
}

const std::string &Csv::text(const Row &row, const std::string &column) const
{
	if (!has(column))
		throw Error(file_, "the first row names no column '" + column + "'");

	return row.cells[std::find(columns_.begin(), columns_.end(), column) - columns_.begin()];
}

double Csv::number(const Row &row, const std::string &column) const
{
	std::string cell = text(row, column);
	std::replace(cell.begin(), cell.end(), ',', '.');

	double value = 0.0;
	const auto [end, failure] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
	if (failure != std::errc() || end != cell.data() + cell.size() || !std::isfinite(value))
		throw Error(file_, row.line, column + ": expected a number, not '" + text(row, column) + "'");

	return value;
}

} /* namespace acamera::tune */
