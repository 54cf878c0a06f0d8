/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Messages as bytes
 */

#include "ipc/wire.h"

#include <map>

#include <libcamera/control_ids.h>

namespace libcamera::ipa::acamera {

namespace {

/* No list has more than a few dozen items, and an empty item takes far more memory than bytes. */
constexpr std::size_t kMaxItems = 4096;

std::size_t elementBytes(uint8_t type)
{
	switch (type) {
	case ControlTypeBool:
	case ControlTypeByte:
	case ControlTypeString:
		return 1;
	case ControlTypeUnsigned16:
		return 2;
	case ControlTypeUnsigned32:
	case ControlTypeInteger32:
	case ControlTypeFloat:
		return 4;
	case ControlTypeInteger64:
	case ControlTypeSize:
	case ControlTypePoint:
		return 8;
	case ControlTypeRectangle:
		return sizeof(Rectangle);
	default:
		return 0;
	}
}

} /* namespace */

std::string Message::framed() const
{
	WireWriter writer;
	writer.put<uint32_t>(payload.size());
	writer.put(static_cast<uint8_t>(kind));

	return writer.bytes + payload;
}

void WireWriter::put(const std::string &text)
{
	put<uint32_t>(text.size());
	bytes += text;
}

void WireWriter::put(const Size &size)
{
	put(size.width);
	put(size.height);
}

void WireWriter::put(const Rectangle &rectangle)
{
	put(rectangle.x);
	put(rectangle.y);
	put(rectangle.size());
}

void WireWriter::put(const ControlValue &value)
{
	const std::size_t elements = std::min(value.numElements(), kMaxItems);

	put<uint8_t>(value.type());
	put(value.isArray());
	put<uint32_t>(elements);
	bytes.append(reinterpret_cast<const char *>(value.data().data()), elements * elementBytes(value.type()));
}

/* In order, so that equal lists give equal bytes. */
void WireWriter::put(const ControlList &list)
{
	std::vector<std::pair<uint32_t, const ControlValue *>> sorted;
	sorted.reserve(list.size());
	for (const auto &[id, value] : list)
		sorted.emplace_back(id, &value);
	std::ranges::sort(sorted);

	put<uint32_t>(sorted.size());
	for (const auto &[id, value] : sorted) {
		put(id);
		put(*value);
	}
}

void WireWriter::put(const ControlInfoMap &map)
{
	std::map<uint32_t, const ControlInfo *> sorted;
	for (const auto &[id, info] : map)
		sorted[id->id()] = &info;

	put<uint32_t>(sorted.size());
	for (const auto &[id, info] : sorted) {
		put(id);
		for (const ControlValue *value : { &info->min(), &info->max(), &info->def() })
			put(*value);
		put(info->values());
	}
}

std::string_view WireReader::take(std::size_t bytes)
{
	failed_ |= bytes > rest_.size();
	if (failed_)
		return rest_ = {};

	const std::string_view taken = rest_.substr(0, bytes);
	rest_.remove_prefix(bytes);
	return taken;
}

std::size_t WireReader::count()
{
	const auto items = next<uint32_t>();
	failed_ |= items > kMaxItems;

	return failed_ ? 0 : items;
}

const ControlId *WireReader::nextControl()
{
	const ControlIdMap &ids = controlIds_ ? *controlIds_ : controls::controls;
	const auto found = ids.find(next<uint32_t>());
	failed_ |= found == ids.end();

	return failed_ ? nullptr : found->second;
}

void WireReader::get(Size &size)
{
	get(size.width);
	get(size.height);
}

void WireReader::get(Rectangle &rectangle)
{
	get(rectangle.x);
	get(rectangle.y);
	get(rectangle.width);
	get(rectangle.height);
}

void WireReader::get(ControlValue &value)
{
	const auto type = next<uint8_t>();
	const auto isArray = next<bool>();
	const std::size_t elements = count();
	const std::string_view bytes = take(elements * elementBytes(type));

	value = {};
	if (type == ControlTypeNone)
		return;

	failed_ |= !elementBytes(type) || (!isArray && elements != 1) ||
		   (type == ControlTypeBool && std::ranges::any_of(bytes, [](char byte) { return byte & ~1; }));
	if (failed_)
		return;

	value.reserve(static_cast<ControlType>(type), isArray, elements);
	std::ranges::copy(bytes, value.data().begin());
}

void WireReader::get(ControlList &list)
{
	list = ControlList(controls::controls);

	for (std::size_t left = count(); left && !failed_; left--) {
		const ControlId *id = nextControl();
		const auto value = next<ControlValue>();
		if (!failed_ && id)
			list.set(id->id(), value);
	}
}

void WireReader::get(ControlInfoMap &map)
{
	ControlInfoMap::Map entries;

	for (std::size_t left = count(); left && !failed_; left--) {
		const ControlId *id = nextControl();
		const auto min = next<ControlValue>();
		const auto max = next<ControlValue>();
		const auto initial = next<ControlValue>();
		const auto values = next<std::vector<ControlValue>>();
		if (!id)
			continue;

		/* ControlInfoMap asserts on this. */
		failed_ = failed_ || min.type() != id->type() || (!values.empty() && values.front() != min);
		if (!failed_)
			entries.emplace(id,
					values.empty() ? ControlInfo(min, max, initial) : ControlInfo(values, initial));
	}

	if (!failed_)
		map = ControlInfoMap(std::move(entries), controls::controls);
}

} /* namespace libcamera::ipa::acamera */
