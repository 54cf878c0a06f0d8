/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Memory that the hardware and its client share
 */

#include "hardware/memory.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

namespace acamera::sim {

namespace {

/*
 * The drivers' buffer sizes fall short by part of a row for NV12 of odd height
 * and for packed rows that end inside a word. Private pages take the overrun.
 */
constexpr std::size_t kSlackBytes = 64 << 10;

} /* namespace */

std::size_t alignToPage(std::size_t bytes)
{
	const std::size_t page = sysconf(_SC_PAGESIZE);
	return (bytes + page - 1) / page * page;
}

std::shared_ptr<Memory> Memory::allocate(std::size_t bytes)
{
	UniqueFd fd(memfd_create("acamera-sim", MFD_CLOEXEC | MFD_ALLOW_SEALING));
	if (!fd.valid() || ftruncate(fd.get(), alignToPage(bytes)) ||
	    fcntl(fd.get(), F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW))
		return nullptr;

	std::shared_ptr<Memory> memory = import(fd.get(), true);
	if (memory)
		memory->fd_ = std::move(fd);
	return memory;
}

std::shared_ptr<Memory> Memory::import(int fd, bool writable)
{
	struct stat status;
	if (fstat(fd, &status) || status.st_size <= 0)
		return nullptr;

	void *area = mmap(nullptr, status.st_size + kSlackBytes, PROT_READ | PROT_WRITE,
			  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
	if (area == MAP_FAILED)
		return nullptr;

	std::shared_ptr<Memory> memory(new Memory);
	memory->data_ = static_cast<uint8_t *>(area);
	memory->size_ = status.st_size;
	memory->id_ = { status.st_dev, status.st_ino };

	if (mmap(area, memory->size_, writable ? PROT_READ | PROT_WRITE : PROT_READ, MAP_SHARED | MAP_FIXED, fd, 0) ==
	    MAP_FAILED)
		return nullptr;

	return memory;
}

std::shared_ptr<Memory> Memory::part(std::shared_ptr<Memory> whole, uint64_t offset, uint64_t bytes)
{
	if (offset > whole->size_ || bytes > whole->size_ - offset)
		return nullptr;

	std::shared_ptr<Memory> memory(new Memory);
	memory->data_ = whole->data_ + offset;
	memory->size_ = bytes;
	memory->id_ = { whole->id_.second, offset };
	memory->whole_ = std::move(whole);
	return memory;
}

std::optional<Memory::Id> Memory::identify(int fd)
{
	struct stat status;
	if (fstat(fd, &status))
		return std::nullopt;

	return Id{ status.st_dev, status.st_ino };
}

Memory::~Memory()
{
	if (!whole_)
		munmap(data_, size_ + kSlackBytes);
}

} /* namespace acamera::sim */
