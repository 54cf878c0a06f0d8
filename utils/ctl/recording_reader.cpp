/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Read a recording of any format
 */

#include "ctl/recording_reader.h"

#include <charconv>
#include <map>

#include <libcamera/control_ids.h>

#include "base/error.h"
#include "ctl/format1.h"
#include "ipc/channel.h"

namespace acamera::ctl {

namespace {

/* By name alone, since a control moves to another vendor's list when it stops being a draft. */
libcamera::ControlIdMap matchByName(const std::vector<ipc::ControlName> &recorded)
{
	std::map<std::string, const libcamera::ControlId *> byName;
	for (const auto &[id, control] : libcamera::controls::controls)
		byName[control->name()] = control;

	libcamera::ControlIdMap ids;
	for (const ipc::ControlName &control : recorded)
		ids[control.id] = byName[control.name];

	return ids;
}

} /* namespace */

RecordingReader::RecordingReader(std::istream &stream, std::string name) : stream_(stream), name_(std::move(name))
{
	readHeader();

	if (format_ == 1) {
		info_ = format1Info();
	} else if (const std::optional<ipc::Message> first = readMessage()) {
		std::optional<ipc::RecordingInfo> info = ipc::unpack<ipc::RecordingInfo>(*first);
		if (!info)
			fail("the recording is damaged: it does not name its controls");

		info_ = std::move(*info);
	}

	controlIds_ = matchByName(info_.controls);
}

void RecordingReader::fail(const std::string &cause) const
{
	throw base::Error(name_, cause);
}

void RecordingReader::readHeader()
{
	char text[32] = {};
	stream_.getline(text, sizeof(text));
	if (stream_.bad())
		fail(std::strerror(errno));

	const std::string_view line(text);
	if (!stream_.good() || !line.starts_with(ipc::kRecordingMagic) ||
	    std::from_chars(line.begin() + ipc::kRecordingMagic.size(), line.end(), format_).ptr != line.end() ||
	    !format_)
		fail("not a recording");
	if (format_ > ipc::kRecordingFormat)
		fail("a recording of a later version, in format " + std::to_string(format_));
}

std::optional<ipc::Message> RecordingReader::readMessage()
{
	char header[ipc::Message::kHeaderBytes];
	if (stream_.peek() == EOF && !stream_.bad())
		return std::nullopt;

	ipc::Message message;
	if (stream_.read(header, sizeof(header))) {
		uint32_t length;
		std::memcpy(&length, header, sizeof(length));
		if (length > ipc::Channel::kMaxMessageBytes)
			fail("the recording is damaged: a message is too long");

		message = { static_cast<ipc::MessageKind>(header[sizeof(length)]), std::string(length, '\0') };
		stream_.read(message.payload.data(), length);
	}

	if (stream_.bad())
		fail(std::strerror(errno));

	cutShort_ = stream_.fail();
	return cutShort_ ? std::nullopt : std::optional(std::move(message));
}

template<typename Contents> ipc::Message RecordingReader::renumbered(const ipc::Message &message) const
{
	const std::optional<Contents> contents = ipc::unpack<Contents>(message, &controlIds_);
	if (!contents)
		fail("the recording is damaged: a list of controls is malformed");

	return pack(*contents);
}

std::optional<ipc::Message> RecordingReader::next()
{
	std::optional<ipc::Message> message = readMessage();

	if (message && message->kind == ipc::MessageKind::Start)
		return renumbered<ipc::Start>(*message);
	if (message && message->kind == ipc::MessageKind::PrepareFrame)
		return renumbered<ipc::PrepareFrame>(*message);

	return message;
}

} /* namespace acamera::ctl */
