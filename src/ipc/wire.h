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

struct Message {
	static constexpr std::size_t kHeaderBytes = sizeof(uint32_t) + sizeof(MessageKind);

	/* With the header: its length and kind. */
	std::string framed() const;

	MessageKind kind{};
	std::string payload;
};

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

class WireReader
{
public:
	explicit WireReader(std::string_view bytes) : rest_(bytes) {}

	bool failed() const { return failed_; }

	template<typename T> void get(T &value)
	{
		if constexpr (std::is_arithmetic_v<T>) {
			const std::string_view bytes = take(sizeof(value));
			if (!failed_)
				std::memcpy(&value, bytes.data(), sizeof(value));
		} else {
			WireReader inner(take(next<uint32_t>()));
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
	/* Both refuse an id that libcamera does not know. */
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
	bool failed_ = false;
};

template<typename T> Message pack(const T &contents)
{
	WireWriter writer;
	writer.put(contents);

	return { T::kKind, std::move(writer.bytes) };
}

/* Nothing for a message of another kind, or a malformed one. */
template<typename T> std::optional<T> unpack(const Message &message)
{
	if (message.kind != T::kKind)
		return std::nullopt;

	T contents;
	WireReader reader(message.payload);
	reader.get(contents);

	return reader.failed() ? std::nullopt : std::optional(std::move(contents));
}

} /* namespace libcamera::ipa::acamera */
