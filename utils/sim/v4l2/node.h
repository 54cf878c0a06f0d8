/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Device nodes, and the system calls that they answer
 */

#pragma once

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <fcntl.h>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "hardware/memory.h"
#include "v4l2/ioctl_layout.h"
#include "v4l2/node_name.h"

namespace acamera::sim {

/* The call has had no effect, and is to be tried again when anything changes. */
inline constexpr int kWouldBlock = -ERESTART;

struct Ioctl {
	struct UserWrite {
		uint64_t address;
		std::vector<uint8_t> bytes;
	};

	template<typename T> T &as() { return *reinterpret_cast<T *>(argument.data()); }

	template<typename T> std::span<T> items()
	{
		return { reinterpret_cast<T *>(array.data()), array.size() / sizeof(T) };
	}

	template<typename T> void copyToUser(uint64_t address, const std::vector<T> &values)
	{
		const auto *bytes = reinterpret_cast<const uint8_t *>(values.data());
		if (!values.empty())
			writes.push_back({ address, { bytes, bytes + values.size() * sizeof(T) } });
	}

	uint32_t request = 0;
	bool nonBlocking = false;
	uint64_t argumentAddress = 0;
	std::vector<uint8_t> argument; /* Of the size that `request` encodes. */
	std::vector<uint8_t> array; /* See nestedArray(). */
	std::array<UniqueFd, VIDEO_MAX_PLANES> dmabufs;

	/* Everything that goes back to the caller. */
	std::vector<UserWrite> writes;
	std::shared_ptr<Memory> exported;
	int exportedAccess = O_RDWR;
};

struct Mapping {
	uint64_t offset = 0;
	uint64_t length = 0;
	int protection = 0;
	int flags = 0;
};

/* An open file description. Destroying it is the last close(). */
class File
{
public:
	virtual ~File() = default;

	/* Returns 0, a negative error code or kWouldBlock. */
	int ioctl(Ioctl &call);
	virtual short poll(short events) const = 0;
	virtual int mmap(const Mapping &, std::shared_ptr<Memory> &) { return -ENODEV; }

private:
	virtual int handle(Ioctl &call) = 0;
};

/* Where a device sits, below the simulated platform bus and device tree. */
struct Device {
	std::string name() const { return path.substr(path.rfind('/') + 1); }

	std::string path;
	std::string firmwarePath;
};

class Node
{
public:
	Node(NodeKind kind, std::string name, Device device)
		: kind_(kind), name_(std::move(name)), device_(std::move(device))
	{
	}
	virtual ~Node() = default;

	virtual std::unique_ptr<File> open() = 0;

	const std::string &name() const { return name_; }
	const Device &device() const { return device_; }
	NodeNumber number() const { return { kind_, index_ }; }
	/* Its name under /dev. */
	std::string fileName() const { return nodePrefix(kind_) + std::to_string(index_); }

private:
	friend class NodeTable;

	NodeKind kind_;
	unsigned int index_ = 0;
	std::string name_;
	Device device_;
};

/* Numbers the nodes of each kind in the order that they are added. */
class NodeTable
{
public:
	void add(Node &node);
	const std::vector<Node *> &all() const { return nodes_; }

private:
	std::vector<Node *> nodes_;
};

template<typename Char, std::size_t Size> void copyName(Char (&field)[Size], std::string_view name)
{
	std::fill_n(field, Size, 0);
	std::copy_n(name.begin(), std::min(name.size(), Size - 1), field);
}

template<typename Range> bool contains(const Range &range, uint32_t value)
{
	return std::find(std::begin(range), std::end(range), value) != std::end(range);
}

template<typename T, std::size_t Size> void clear(T (&reserved)[Size])
{
	std::fill_n(reserved, Size, 0);
}

} /* namespace acamera::sim */
