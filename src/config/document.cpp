/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * YAML and JSON files, read with line numbers and limits
 */

#include "config/document.h"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <map>
#include <memory>
#include <set>

#include <strings.h>
#include <yaml.h>

#include "config/encoding.h"
#include "config/file_search.h"

namespace acamera::config {

namespace {

struct Event : yaml_event_t {
	Event() : yaml_event_t{} {}
	~Event() { yaml_event_delete(this); }

	Event(const Event &) = delete;
	Event &operator=(const Event &) = delete;

	unsigned int line() const { return start_mark.line + 1; }
};

class Parser
{
public:
	Parser(std::string_view text, const std::string &name, base::ErrorLog &log)
		: text_(text), name_(name), log_(log)
	{
		yaml_parser_initialize(&parser_);
		yaml_parser_set_input_string(&parser_, reinterpret_cast<const unsigned char *>(text.data()),
					     text.size());
	}
	~Parser() { yaml_parser_delete(&parser_); }

	Parser(const Parser &) = delete;
	Parser &operator=(const Parser &) = delete;

	int parse(Document &document);

private:
	/* What an alias would add, so that a few lines cannot expand without bound. */
	struct Anchor {
		Node node;
		std::size_t nodes;
		std::size_t bytes;
		unsigned int levels;
	};

	int next(Event &event);
	int parseNode(const Event &event, unsigned int depth, Node &node);
	int parseScalar(const Event &event, Node &node);
	int parseChildren(unsigned int depth, Node &node);
	int expandAlias(const Event &event, unsigned int depth, Node &node);
	int account(unsigned int line, unsigned int depth, std::size_t nodes, std::size_t bytes);
	int fail(unsigned int line, const std::string &cause);

	std::string_view text_;
	const std::string &name_;
	base::ErrorLog &log_;
	yaml_parser_t parser_;
	std::map<std::string, Anchor> anchors_;
	std::size_t nodes_ = 0;
	std::size_t bytes_ = 0;
};

std::string toString(const yaml_char_t *text)
{
	return text ? reinterpret_cast<const char *>(text) : "";
}

unsigned int levelsBelow(const Node &node)
{
	unsigned int levels = 0;
	for (const Node &child : node.children)
		levels = std::max(levels, levelsBelow(child) + 1);
	return levels;
}

bool hasLineStartingWith(std::string_view text, std::string_view start)
{
	while (!text.empty()) {
		text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
		if (text.starts_with(start))
			return true;

		text.remove_prefix(std::min(text.find('\n'), text.size()));
	}

	return false;
}

int Parser::fail(unsigned int line, const std::string &cause)
{
	return log_.fail(-EINVAL, name_ + ":" + std::to_string(line) + ": " + cause);
}

int Parser::next(Event &event)
{
	if (yaml_parser_parse(&parser_, &event))
		return 0;

	const std::string problem = parser_.problem ? parser_.problem : "out of memory";

	if (parser_.error == YAML_READER_ERROR) {
		const std::string_view read = text_.substr(0, parser_.problem_offset);
		return fail(std::count(read.begin(), read.end(), '\n') + 1,
			    "not a YAML or JSON text file (" + problem + ")");
	}

	const auto lines = static_cast<std::size_t>(std::count(text_.begin(), text_.end(), '\n'));
	const std::size_t line = parser_.problem_mark.line;
	std::string cause = "not valid YAML or JSON: " + problem;

	if (line >= lines + !text_.ends_with('\n'))
		cause += " at the end of the file; is it truncated?";
	else if (parser_.buffer.pointer < parser_.buffer.last && *parser_.buffer.pointer == '\t')
		cause += "; indent with spaces, not tabs";
	else if (hasLineStartingWith(text_, "```"))
		cause += "; remove the ``` lines";
	else if (hasLineStartingWith(text_, "//"))
		cause += "; start comments with #, not //";

	return fail(std::min(line, lines) + 1, cause);
}

int Parser::account(unsigned int line, unsigned int depth, std::size_t nodes, std::size_t bytes)
{
	nodes_ += nodes;
	bytes_ += bytes;

	if (depth > kMaxDepth)
		return fail(line, "nested deeper than " + std::to_string(kMaxDepth) + " levels");
	if (nodes_ > kMaxNodes)
		return fail(line, "more than " + std::to_string(kMaxNodes) + " values");
	if (bytes_ > 4 * kMaxFileBytes)
		return fail(line, "its aliases expand to too much text");

	return 0;
}

int Parser::parseScalar(const Event &event, Node &node)
{
	node.text.assign(reinterpret_cast<const char *>(event.data.scalar.value), event.data.scalar.length);
	if (node.text.find(kReplacementCharacter) != std::string::npos)
		return fail(node.line, "the text here is not UTF-8; save the file as UTF-8");

	const bool null = event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
			  (node.text.empty() || node.text == "~" || node.text == "null");
	node.kind = null ? Node::Kind::Null : Node::Kind::Scalar;

	return 0;
}

int Parser::parseChildren(unsigned int depth, Node &node)
{
	std::set<std::string> keys;

	while (true) {
		Event event;
		if (const int ret = next(event))
			return ret;
		if (event.type == YAML_SEQUENCE_END_EVENT || event.type == YAML_MAPPING_END_EVENT)
			return 0;

		Node child;
		if (const int ret = parseNode(event, depth + 1, child))
			return ret;

		if (node.kind == Node::Kind::Map) {
			const Node key = std::move(child);
			if (key.kind != Node::Kind::Scalar)
				return fail(key.line, "a key must be text");
			if (!keys.insert(key.text).second)
				return fail(key.line, "'" + key.text + "' is given twice");

			Event value;
			child = {};
			if (const int ret = next(value))
				return ret;
			if (const int ret = parseNode(value, depth + 1, child))
				return ret;

			child.key = key.text;
			child.line = key.line;
		}

		node.children.push_back(std::move(child));
	}
}

int Parser::expandAlias(const Event &event, unsigned int depth, Node &node)
{
	const std::string name = toString(event.data.alias.anchor);
	const auto found = anchors_.find(name);
	if (found == anchors_.end())
		return fail(event.line(), "no anchor named '" + name + "'");

	const Anchor &anchor = found->second;
	if (const int ret = account(event.line(), depth + anchor.levels, anchor.nodes, anchor.bytes))
		return ret;

	node = anchor.node;
	return 0;
}

int Parser::parseNode(const Event &event, unsigned int depth, Node &node)
{
	if (event.type == YAML_ALIAS_EVENT)
		return expandAlias(event, depth, node);

	const std::size_t nodesBefore = nodes_;
	const std::size_t bytesBefore = bytes_;
	const bool scalar = event.type == YAML_SCALAR_EVENT;
	const bool list = event.type == YAML_SEQUENCE_START_EVENT;

	node.line = event.line();
	node.kind = list ? Node::Kind::List : Node::Kind::Map;

	if (const int ret = account(node.line, depth, 1, scalar ? event.data.scalar.length : 0))
		return ret;
	if (const int ret = scalar ? parseScalar(event, node) : parseChildren(depth, node))
		return ret;

	const yaml_char_t *collectionAnchor = list ? event.data.sequence_start.anchor : event.data.mapping_start.anchor;
	const yaml_char_t *anchor = scalar ? event.data.scalar.anchor : collectionAnchor;
	if (anchor)
		anchors_[toString(anchor)] = { node, nodes_ - nodesBefore, bytes_ - bytesBefore, levelsBelow(node) };

	return 0;
}

int Parser::parse(Document &document)
{
	bool hasDirective = false;

	while (true) {
		Event event;
		if (const int ret = next(event))
			return ret;

		switch (event.type) {
		case YAML_STREAM_START_EVENT:
			break;
		case YAML_STREAM_END_EVENT:
			return 0;
		case YAML_DOCUMENT_START_EVENT:
			hasDirective = event.data.document_start.version_directive;
			break;
		case YAML_DOCUMENT_END_EVENT:
			document.unterminated |= hasDirective && event.data.document_end.implicit;
			break;
		default: {
			Node root;
			if (const int ret = parseNode(event, 1, root))
				return ret;
			if (root.kind == Node::Kind::Null)
				break;
			if (document.root.kind != Node::Kind::Null)
				return fail(root.line, "a second document starts here; only one is allowed");
			document.root = std::move(root);
		}
		}
	}
}

/* Only in the indentation, of which a list's dashes are part. */
std::string expandTabs(std::string_view text, std::size_t tabWidth)
{
	std::string expanded;
	std::size_t lineStart = 0;
	bool indenting = true;

	for (char letter : text) {
		if (letter == '\t' && indenting)
			expanded.append(tabWidth - (expanded.size() - lineStart) % tabWidth, ' ');
		else
			expanded += letter;

		if (letter == '\n')
			lineStart = expanded.size();
		indenting = letter == '\n' || (indenting && (letter == ' ' || letter == '\t' || letter == '-'));
	}

	return expanded;
}

/* YAML forbids indenting with tabs. Allow it where no usual tab width gives another meaning. */
std::optional<Document> parseTabIndented(std::string_view text, const std::string &name)
{
	std::optional<Document> agreed;

	for (std::size_t tabWidth : { 2, 4, 8 }) {
		const std::string expanded = expandTabs(text, tabWidth);
		Document document;
		base::ErrorLog ignored;

		if (expanded == text || Parser(expanded, name, ignored).parse(document))
			continue;
		if (agreed && agreed->root != document.root)
			return std::nullopt;

		agreed = std::move(document);
	}

	return agreed;
}

} /* namespace */

const Node *Node::find(std::string_view name) const
{
	if (kind != Kind::Map)
		return nullptr;

	const auto child =
		std::find_if(children.begin(), children.end(), [name](const Node &node) { return node.key == name; });
	return child == children.end() ? nullptr : &*child;
}

std::optional<double> Node::number() const
{
	if (kind != Kind::Scalar)
		return std::nullopt;

	const char *begin = text.data() + (text.starts_with('+') && !text.starts_with("+-"));
	const char *end = text.data() + text.size();
	double value = 0.0;

	const auto result = std::from_chars(begin, end, value);
	if (result.ec != std::errc{} || result.ptr != end || !std::isfinite(value))
		return std::nullopt;

	return value;
}

std::optional<bool> Node::boolean() const
{
	for (const char *word : { "true", "yes", "on" }) {
		if (!strcasecmp(text.c_str(), word))
			return true;
	}
	for (const char *word : { "false", "no", "off" }) {
		if (!strcasecmp(text.c_str(), word))
			return false;
	}

	return std::nullopt;
}

int Document::load(const std::filesystem::path &file, Document &document, base::ErrorLog &log)
{
	std::string bytes;
	const int ret = readUpTo(file, kMaxFileBytes, bytes, log);

	return ret ? ret : parse(bytes, file.string(), document, log);
}

int Document::parse(std::string_view bytes, const std::string &name, Document &document, base::ErrorLog &log)
{
	if (bytes.size() > kMaxFileBytes)
		return log.fail(-EFBIG, name + ": larger than " + std::to_string(kMaxFileBytes >> 20) + " MiB");

	const std::string text = toUtf8(bytes);
	Document parsed;

	if (base::ErrorLog firstTry; Parser(text, name, firstTry).parse(parsed)) {
		std::optional<Document> untabbed = parseTabIndented(text, name);
		if (!untabbed)
			return log.fail(firstTry.error(), firstTry.message());

		parsed = std::move(*untabbed);
	}

	if (parsed.root.kind == Node::Kind::Null)
		return log.fail(-ENODATA, name + ": the file is empty, or holds only comments");

	document = std::move(parsed);
	document.name = name;
	return 0;
}

} /* namespace acamera::config */
