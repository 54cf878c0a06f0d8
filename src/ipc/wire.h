/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Messages as bytes
 */

#pragma once

#include <bit>
#include <cstring>
#include <optional>
#include <string_view>
#include <type_traits>

#include "ipc/messages.h"

/*
 * libcamera's own serialisers assert on bad input, so they cannot read what an untrusted
 * process sends. Here any bytes give a value or nothing. Numbers are little-endian.
 * Strings, lists and structures begin with their length, and a structure may have fewer
 * or more fields than the reader knows.
 */

namespace libcamera::ipa::acamera {

static_assert(std::endian::native == std::endian::little);

/** One message, not yet unpacked. */
struct Message {
	static constexpr std::size_t kHeaderBytes = sizeof(uint32_t) + sizeof(MessageKind);

	/** The payload behind its header, which gives its length and kind. */
	std::string framed() const;

	MessageKind kind{};
	std::string payload;
};

/** Appends values to `bytes`. A structure lists its members in a method `fields()` that returns a std::tie(). */
class WireWriter
{
public:
	template<typename T> void put(const T &value)
	{
		if constexpr (std::is_arithmetic_v<T>) {
			bytes.append(reinterpret_cast<const char *>(&value), sizeof(value));
		} else {
			const std::size_t start = bytes.size();
			put<uint32_t>(0);
			std::apply([&](const auto &...field) { (put(field), ...); }, const_cast<T &>(value).fields());

			const auto length = static_cast<uint32_t>(bytes.size() - start - sizeof(uint32_t));
			std::memcpy(&bytes[start], &length, sizeof(length));
		}
	}

	template<typename T> void put(const std::vector<T> &values)
	{
		put<uint32_t>(values.size());
		for (const T &value : values)
			put(value);
	}

	void put(const std::string &text);
	void put(const Size &size);
	void put(const Rectangle &rectangle);
	void put(const ControlValue &value);
	void put(const ControlList &list);
	void put(const ControlInfoMap &map);

	std::string bytes;
};

/** Reads what a WireWriter wrote. The members of a structure that the bytes lack are left as they were. */
class WireReader
{
public:
	/**
	 * \param[in] bytes What to read; it must outlive the reader
	 * \param[in] controlIds What the control ids stand for, if they are another libcamera's. The values of a
	 * control that is null in it are skipped.
	 */
	explicit WireReader(std::string_view bytes, const ControlIdMap *controlIds = nullptr)
		: rest_(bytes), controlIds_(controlIds)
	{
	}

	/** Something was malformed or cut short, and no value that was read may be used. */
	bool failed() const { return failed_; }

	template<typename T> void get(T &value)
	{
		if constexpr (std::is_arithmetic_v<T>) {
			const std::string_view bytes = take(sizeof(value));
			if (!failed_)
				std::memcpy(&value, bytes.data(), sizeof(value));
		} else {
			WireReader inner(take(next<uint32_t>()), controlIds_);
			std::apply([&](auto &...field) { ((inner.rest_.empty() ? void() : inner.get(field)), ...); },
				   value.fields());
			failed_ |= inner.failed_;
		}
	}

	template<typename T> void get(std::vector<T> &values)
	{
		values.resize(count());
		for (T &value : values)
			get(value);
	}

	void get(bool &value) { value = next<uint8_t>(); }
	void get(std::string &text) { text = take(next<uint32_t>()); }
	void get(Size &size);
	void get(Rectangle &rectangle);
	void get(ControlValue &value);
	/* Both refuse an id that is not known. */
	void get(ControlList &list);
	void get(ControlInfoMap &map);

private:
	template<typename T> T next()
	{
		T value{};
		get(value);
		return value;
	}

	std::string_view take(std::size_t bytes);
	std::size_t count();
	const ControlId *nextControl();

	std::string_view rest_;
	const ControlIdMap *controlIds_;
	bool failed_ = false;
};

template<typename T> Message pack(const T &contents)
{
	WireWriter writer;
	writer.put(contents);

	return { T::kKind, std::move(writer.bytes) };
}

/** The well-formed T that the message holds, if it holds one. `controlIds` is as for a WireReader. */
template<typename T> std::optional<T> unpack(const Message &message, const ControlIdMap *controlIds = nullptr)
{
	if (message.kind != T::kKind)
		return std::nullopt;

	T contents;
	WireReader reader(message.payload, controlIds);
	reader.get(contents);

	return reader.failed() ? std::nullopt : std::optional(std::move(contents));
}

} /* namespace libcamera::ipa::acamera */
