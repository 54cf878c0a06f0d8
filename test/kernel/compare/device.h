/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * An open node, whose ioctls go into the transcript
 */

#pragma once

#include <string>

#include <linux/media.h>
#include <linux/v4l2-subdev.h>
#include <linux/videodev2.h>

#include "transcript.h"

/* Gives Device::call() a request together with its name. */
#define IOCTL(request) (Request{ request, #request })

namespace acamera::compare {

/* Put into the fields that a driver should ignore or clear. */
inline constexpr uint32_t kLitter = 77;

struct Request {
	uint32_t number;
	const char *name;
};

class Descriptor
{
public:
	explicit Descriptor(int fd) : fd_(fd) {}
	Descriptor(Descriptor &&other) noexcept;
	~Descriptor();

	int get() const { return fd_; }

private:
	int fd_;
};

class Device
{
public:
	/* Never blocks. Throws if it cannot be opened. */
	Device(std::string name, const std::string &path);

	const std::string &name() const { return name_; }
	int fd() const { return fd_.get(); }

	/* These return 0 or a negative error code. The first leaves no trace. */
	int ioctl(uint32_t request, void *argument) const;

	template<typename Argument> int call(Request request, Argument &argument) const
	{
		return record(request, &argument, sizeof(argument));
	}

	template<typename Argument> int call(Request request, Argument &&argument) const
	{
		return record(request, &argument, sizeof(argument));
	}

	/* For a step that the rest depends on: throws if it fails, and leaves no trace. */
	void require(Request request, void *argument) const;

	short poll(short events, int timeoutMs = 0) const;
	/* Throws if they do not come. */
	void await(short events) const;
	void recordPoll() const;

private:
	int record(Request request, void *argument, std::size_t size) const;

	std::string name_;
	Descriptor fd_;
};

} /* namespace acamera::compare */
