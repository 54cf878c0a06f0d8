/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Typed, range-checked access to a document
 */

#include "config/reader.h"

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <numeric>

namespace acamera::config {

namespace {

constexpr std::size_t kMaxQuotedBytes = 60;

std::string quote(std::string_view text)
{
	std::string shown(text.substr(0, kMaxQuotedBytes));
	std::replace_if(
		shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');

	return "'" + shown + (text.size() > kMaxQuotedBytes ? "...'" : "'");
}

std::string valueText(const Node &node)
{
	switch (node.kind) {
	case Node::Kind::Null:
		return "nothing";
	case Node::Kind::List:
		return "a list";
	case Node::Kind::Map:
		return "keys with values";
	default:
		return quote(node.text);
	}
}

std::string toText(double number)
{
	char text[32];
	return { text, std::to_chars(text, std::end(text), number, std::chars_format::general, 10).ptr };
}

std::string join(std::span<const std::string_view> words)
{
	std::string text;
	for (std::string_view word : words)
		text.append(text.empty() ? "" : ", ").append(word);
	return text;
}

/* Edits between two words, ignoring case. */
std::size_t distance(std::string_view from, std::string_view to)
{
	from = from.substr(0, kMaxQuotedBytes);

	std::vector<std::size_t> row(to.size() + 1);
	std::iota(row.begin(), row.end(), 0);

	for (unsigned char letter : from) {
		std::size_t diagonal = row[0]++;
		for (std::size_t i = 0; i < to.size(); i++) {
			const bool differs = std::tolower(letter) != std::tolower(to[i]);
			const std::size_t edits = std::min({ diagonal + differs, row[i] + 1, row[i + 1] + 1 });
			diagonal = row[i + 1];
			row[i + 1] = edits;
		}
	}

	return row.back();
}

std::string suggest(std::string_view word, std::span<const std::string_view> known)
{
	if (known.empty())
		return "none is allowed here";

	const std::string_view nearest = *std::min_element(
		known.begin(), known.end(), [&](auto a, auto b) { return distance(word, a) < distance(word, b); });

	if (distance(word, nearest) <= std::max<std::size_t>(nearest.size() / 3, 1))
		return "did you mean " + quote(nearest) + "?";

	return "expected one of " + join(known);
}

} /* namespace */

Reader::Reader(const Document &document, base::ErrorLog &log)
	: document_(&document), log_(&log), node_(&document.root), line_(document.root.line)
{
}

Reader Reader::child(const Node *node, std::string path) const
{
	Reader reader = *this;
	reader.node_ = node;
	reader.line_ = node ? node->line : line_;
	reader.path_ = std::move(path);
	return reader;
}

const std::string &Reader::key() const
{
	static const std::string kNone;
	return node_ ? node_->key : kNone;
}

void Reader::fail(const std::string &cause) const
{
	const std::string place = document_->name + ":" + std::to_string(line_) + ": ";

	log_->fail(-EINVAL, place + (path_.empty() ? "" : path_ + ": ") + cause);
}

bool Reader::expect(Node::Kind kind, std::string_view what) const
{
	if (node_ && node_->kind == kind)
		return true;

	fail(node_ ? "expected " + std::string(what) + ", found " + valueText(*node_)
		   : "missing; expected " + std::string(what));
	return false;
}

Reader Reader::operator[](std::string_view key) const
{
	/* A bare "Key:" is a section with everything at its default. */
	if (node_ && node_->kind != Node::Kind::Null)
		expect(Node::Kind::Map, "keys with values");

	return child(node_ ? node_->find(key) : nullptr, path_ + (path_.empty() ? "" : ".") + std::string(key));
}

std::vector<Reader> Reader::items() const
{
	std::vector<Reader> items;

	if (node_ && node_->kind != Node::Kind::Null && expect(Node::Kind::List, "a list")) {
		for (const Node &item : node_->children)
			items.push_back(child(&item, path_ + "[" + std::to_string(items.size()) + "]"));
	}

	return items;
}

std::vector<Reader> Reader::entries() const
{
	std::vector<Reader> entries;

	if (node_ && node_->kind != Node::Kind::Null && expect(Node::Kind::Map, "keys with values")) {
		for (const Node &entry : node_->children)
			entries.push_back(child(&entry, path_ + (path_.empty() ? "" : ".") +
								entry.key.substr(0, kMaxQuotedBytes)));
	}

	return entries;
}

void Reader::allowKeys(std::initializer_list<std::string_view> keys) const
{
	allowKeys(std::span(keys.begin(), keys.size()));
}

void Reader::allowKeys(std::span<const std::string_view> keys) const
{
	for (const Reader &entry : entries()) {
		if (!failed() && std::find(keys.begin(), keys.end(), entry.key()) == keys.end())
			entry.fail("unknown key; " + suggest(entry.key(), keys));
	}
}

double Reader::number(Range range, std::optional<double> fallback) const
{
	if (!node_ && fallback)
		return *fallback;
	if (!expect(Node::Kind::Scalar, "a number"))
		return range.min;

	const std::optional<double> value = node_->number();
	if (!value) {
		fail("expected a number, found " + valueText(*node_));
		return range.min;
	}

	if (*value < range.min || *value > range.max)
		fail(quote(node_->text) + " is outside " + toText(range.min) + " to " + toText(range.max));

	return std::clamp(*value, range.min, range.max);
}

int Reader::integer(Range range, std::optional<int> fallback) const
{
	const double value = number(range, fallback);
	if (node_ && value != std::floor(value))
		fail("expected a whole number, found " + valueText(*node_));

	return static_cast<int>(value);
}

bool Reader::boolean(std::optional<bool> fallback) const
{
	if (!node_ && fallback)
		return *fallback;
	if (!expect(Node::Kind::Scalar, "true or false"))
		return false;

	const std::optional<bool> value = node_->boolean();
	if (!value)
		fail("expected true or false, found " + valueText(*node_));

	return value.value_or(false);
}

std::string Reader::text(const std::optional<std::string> &fallback) const
{
	if (!node_ && fallback)
		return *fallback;

	return expect(Node::Kind::Scalar, "text") ? node_->text : "";
}

std::size_t Reader::choice(std::initializer_list<std::string_view> names, std::optional<std::size_t> fallback) const
{
	const std::span known(names.begin(), names.size());

	if (!node_ && fallback)
		return *fallback;
	if (!expect(Node::Kind::Scalar, "one of " + join(known)))
		return 0;

	for (std::size_t i = 0; i < known.size(); i++) {
		if (!distance(node_->text, known[i]))
			return i;
	}

	fail("unknown value " + valueText(*node_) + "; " + suggest(node_->text, known));
	return 0;
}

std::vector<double> Reader::numbers(Range range, std::size_t count) const
{
	std::vector<double> values;

	if (expect(Node::Kind::List, "a list of numbers")) {
		for (const Reader &item : items())
			values.push_back(item.number(range));
	}

	if (count ? values.size() != count : values.empty()) {
		fail("expected " + (count ? std::to_string(count) : "some") + " numbers, found " +
		     std::to_string(values.size()));
		values.resize(std::max<std::size_t>(count, 1), range.min);
	}

	return values;
}

} /* namespace acamera::config */
