/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Typed, range-checked access to a document
 */

#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error_log.h"
#include "config/document.h"

namespace acamera::config {

struct Range {
	double min;
	double max;
};

/**
 * \brief A position in a document
 *
 * A failed read returns a harmless value and logs -EINVAL with the line
 * "FILE:LINE: path.to.key: cause". A parser can therefore read straight through,
 * and return the log's error() at the end.
 */
class Reader
{
public:
	Reader(const Document &document, base::ErrorLog &log);

	bool present() const { return node_ != nullptr; }
	bool failed() const { return log_->error(); }
	bool isList() const { return node_ && node_->kind == Node::Kind::List; }
	bool isMap() const { return node_ && node_->kind == Node::Kind::Map; }
	bool isText() const { return node_ && node_->kind == Node::Kind::Scalar; }
	bool isNumber() const { return node_ && node_->number(); }
	const std::string &key() const;

	Reader operator[](std::string_view key) const;
	/** Both are empty for an absent key. */
	std::vector<Reader> items() const;
	std::vector<Reader> entries() const;

	/** \brief Refuse any other key, and suggest the nearest */
	void allowKeys(std::initializer_list<std::string_view> keys) const;
	void allowKeys(std::span<const std::string_view> keys) const;

	/** Without a fallback the key is required. */
	double number(Range range, std::optional<double> fallback = {}) const;
	int integer(Range range, std::optional<int> fallback = {}) const;
	bool boolean(std::optional<bool> fallback = {}) const;
	std::string text(const std::optional<std::string> &fallback = {}) const;
	/** \return The index of the text among \a names, ignoring case */
	std::size_t choice(std::initializer_list<std::string_view> names,
			   std::optional<std::size_t> fallback = {}) const;
	/** \return Exactly \a count numbers, or at least one when \a count is 0 */
	std::vector<double> numbers(Range range, std::size_t count = 0) const;

	/** \brief Log a failure at this position */
	void fail(const std::string &cause) const;

private:
	Reader child(const Node *node, std::string path) const;
	bool expect(Node::Kind kind, std::string_view what) const;

	const Document *document_;
	base::ErrorLog *log_;
	const Node *node_;
	unsigned int line_;
	std::string path_;
};

} /* namespace acamera::config */
