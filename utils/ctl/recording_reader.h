/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Read a recording of any format
 */

#pragma once

#include <istream>
#include <optional>
#include <string>

#include "ipc/recording.h"

namespace acamera::ctl {

namespace ipc = libcamera::ipa::acamera;

/** Gives a recording's messages in order. Failures throw base::Error. */
class RecordingReader
{
public:
	/** Reads the header. The stream must outlive the reader. */
	RecordingReader(std::istream &stream, std::string name);

	unsigned int format() const { return format_; }
	const ipc::RecordingInfo &info() const { return info_; }
	/** From the recording's ids to this libcamera's controls. A control that this libcamera lacks is null. */
	const libcamera::ControlIdMap &controlIds() const { return controlIds_; }

	/**
	 * \brief The next message, or nothing at the end
	 *
	 * A message to the IPA has this libcamera's control ids, and can be sent as it is. An answer is left as it was
	 * recorded, so that it still shows which fields it had, and is to be read with controlIds().
	 */
	std::optional<ipc::Message> next();
	/** The file ended in the middle of a message. */
	bool cutShort() const { return cutShort_; }

private:
	[[noreturn]] void fail(const std::string &cause) const;
	void readHeader();
	std::optional<ipc::Message> readMessage();
	template<typename Contents> ipc::Message renumbered(const ipc::Message &message) const;

	std::istream &stream_;
	std::string name_;
	unsigned int format_ = 0;
	ipc::RecordingInfo info_;
	libcamera::ControlIdMap controlIds_;
	bool cutShort_ = false;
};

} /* namespace acamera::ctl */
