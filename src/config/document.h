/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * YAML and JSON files, read with line numbers and limits
 */

#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error_log.h"

namespace acamera::config {

inline constexpr std::size_t kMaxFileBytes = 4 << 20;
inline constexpr unsigned int kMaxDepth = 32;
inline constexpr std::size_t kMaxNodes = 500000;

/** \brief A value in a document, with the line that it starts on */
struct Node {
	enum class Kind : uint8_t {
		Null,
		Scalar,
		List,
		Map,
	};

	const Node *find(std::string_view name) const;
	/** \return The value if it is a finite number, whatever the locale */
	std::optional<double> number() const;
	std::optional<bool> boolean() const;

	bool operator==(const Node &) const = default;

	Kind kind = Kind::Null;
	unsigned int line = 1;
	std::string key; /* Set on the children of a map. */
	std::string text;
	std::vector<Node> children;
};

/** \brief A YAML or JSON file as a tree */
struct Document {
	/** \return 0, or a negative errno, in which case \a document is unchanged */
	[[nodiscard]] static int load(const std::filesystem::path &file, Document &document, base::ErrorLog &log);
	/** \brief As load(), for bytes that messages should call \a name */
	[[nodiscard]] static int parse(std::string_view bytes, const std::string &name, Document &document,
				       base::ErrorLog &log);

	std::string name;
	Node root;
	/** It opens with a %YAML directive but lacks the closing "...". */
	bool unterminated = false;
};

} /* namespace acamera::config */
