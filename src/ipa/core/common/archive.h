/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * State as bytes, for a snapshot
 */

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "ipa/core/common/frame.h"

namespace acamera::core {

/**
 * \brief Writes state as bytes, or reads it back
 *
 * An owner of state lists its members once, in a serialize() method that serves both ways. Each
 * member comes with its range. A value beyond it is clamped when written, and fails the archive
 * when read. Reading never stores a value that is out of range, and stores nothing after a failure.
 *
 * Recordings hold snapshots, so later versions must read them: add a section only after the last
 * one, and a member only at the end of its section, under `if (archive.hasMore())`.
 */
class Archive
{
public:
	/** \brief An archive to write to */
	Archive();
	/** \brief An archive that reads \a bytes, which may be anything */
	explicit Archive(std::string_view bytes);

	bool reading() const { return reading_; }
	bool failed() const { return failed_; }
	/** \brief Whether the section has another member to read. Always true when writing. */
	bool hasMore() const { return !reading_ || !unread_.empty(); }
	/** \brief Take what has been written */
	std::string release() { return std::move(written_); }

	void number(double &value, config::Range range);
	void number(Seconds &value, config::Range range);
	void number(Chroma &value, config::Range range);
	void numbers(std::span<float> values, config::Range range);
	void flag(bool &value) { integer(value, { 0, 1 }); }
	/** \brief Fail if a rule between the members that were read does not hold */
	void require(bool holds) { failed_ |= reading_ && !holds; }

	template<typename T> void number(std::optional<T> &value, config::Range range)
	{
		optional(value, [&](T &contents) { number(contents, range); });
	}

	/** \brief An integer of up to 32 bits, or an enumeration */
	template<typename T> void integer(T &value, config::Range range)
	{
		value = static_cast<T>(wholeNumber(static_cast<int64_t>(value), range));
	}

	/** \brief An enumeration whose values run from 0 to \a last */
	template<typename Enum> void choice(Enum &value, Enum last)
	{
		integer(value, { 0, 1.0 * static_cast<int>(last) });
	}

	template<typename T, typename Body> void optional(std::optional<T> &value, const Body &body)
	{
		bool present = value.has_value();
		flag(present);

		if (present)
			body(value ? *value : value.emplace());
		else
			value.reset();
	}

	template<typename List, typename Body> void list(List &items, std::size_t maxItems, const Body &body)
	{
		std::size_t count = items.size();
		integer(count, { 0, 1.0 * maxItems });
		items.resize(count);

		for (auto &item : items)
			body(item);
	}

	/** \brief One owner's members. \a body is not called if the snapshot ends before the section. */
	template<typename Body> void section(const Body &body)
	{
		if (failed_ || !hasMore())
			return;

		const Section opened = beginSection();
		body();
		endSection(opened);
	}

private:
	struct Section {
		std::size_t start;
		std::string_view following;
	};

	Section beginSection();
	void endSection(const Section &section);
	int64_t wholeNumber(int64_t value, config::Range range);
	template<typename T> void transfer(T &value, T min, T max);

	bool reading_;
	bool failed_ = false;
	std::string written_;
	std::string_view unread_;
};

} /* namespace acamera::core */
