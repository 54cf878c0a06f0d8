/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The C library's functions that take a path or describe a file
 */

#include "preload/paths.h"

#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <dirent.h>
#include <fcntl.h>
#include <iterator>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>
#include <utility>

#include "preload/connection.h"
#include "preload/interpose.h"

using namespace acamera::sim;

namespace {

constexpr mode_t kNodeMode = S_IFCHR | 0660;

/* What follows the prefix, or null. */
const char *after(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? nullptr : text + strlen(prefix);
}

std::optional<NodeNumber> parseNodeName(const char *name)
{
	for (const NodeKind kind : kNodeKinds) {
		const char *digits = after(name, nodePrefix(kind));
		if (digits && *digits && !digits[strspn(digits, "0123456789")])
			return NodeNumber{ kind, static_cast<unsigned int>(strtoul(digits, nullptr, 10)) };
	}

	return std::nullopt;
}

std::optional<NodeNumber> nodeOf(int fd, mode_t mode)
{
	const std::optional<uint64_t> file = S_ISSOCK(mode) ? heldFile(fd) : std::nullopt;
	if (!file)
		return std::nullopt;

	Connection connection;
	if (connection.call({ .operation = Operation::Identify, .file = *file }))
		return std::nullopt;

	return connection.reply().node;
}

void showAsDevice(const std::optional<NodeNumber> &node, struct stat *status)
{
	if (node) {
		status->st_mode = kNodeMode;
		status->st_rdev = makedev(node->majorNumber(), node->minorNumber());
	}
}

template<typename Function>
int describePath(const char *path, struct stat *status, Function next)
{
	const MappedPath mapped(path);
	const int result = next(mapped.get(), status);
	if (!result)
		showAsDevice(mapped.node(), status);
	return result;
}

template<typename Function>
int openPath(const char *path, int flags, Function next)
{
	const MappedPath mapped(path);
	const std::optional<NodeNumber> &node = mapped.node();

	return node && !(flags & (O_PATH | O_DIRECTORY)) ? toErrno(Connection().open(*node, flags)) : next(mapped.get());
}

bool takesMode(int flags)
{
	return (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;
}

/* A thread's latest listing of a folder that holds nodes. Ours come last, in order. */
struct Listing {
	bool next();

	DIR *folder;
	bool mediaOnly;
	unsigned int kind;
	unsigned int index;
	dirent entry;
};

thread_local Listing listing;

bool isSimulatedNode(const char *name)
{
	char path[sizeof(dirent::d_name) + 8];
	snprintf(path, sizeof(path), "/dev/%s", name);
	return MappedPath(path).moved();
}

bool Listing::next()
{
	for (; kind < (mediaOnly ? 1 : std::size(kNodeKinds)); kind++, index = 0) {
		snprintf(entry.d_name, sizeof(entry.d_name), "%s%u", nodePrefix(kNodeKinds[kind]), index++);
		entry.d_ino = 1;
		entry.d_reclen = sizeof(entry);
		entry.d_type = mediaOnly ? DT_LNK : DT_CHR;
		if (isSimulatedNode(entry.d_name))
			return true;
	}

	return false;
}

bool namesFolder(const char *path, const char *folder)
{
	const char *rest = after(path, folder);
	return rest && !rest[strspn(rest, "/")];
}

} /* namespace */

MappedPath::MappedPath(const char *path)
	: path_(path)
{
	const char *root = simulatorRoot();
	if (!root || !path)
		return;

	if (const char *name = after(path, "/dev/")) {
		const std::optional<NodeNumber> node = parseNodeName(name);
		if (node && move(root, strlen(path)))
			node_ = node;
	} else if (const char *number = after(path, kCharDevicesPath)) {
		if (*number)
			move(root, number - path + strcspn(number, "/"));
	} else {
		for (const char *folder : { kMediaBusPath, kVideoClassPath, kPlatformPath, kFirmwarePath }) {
			if (after(path, folder))
				move(root, strlen(folder));
		}
	}
}

bool MappedPath::move(const char *root, int length)
{
	if (snprintf(storage_, sizeof(storage_), "%s%s", root, path_) >= static_cast<int>(sizeof(storage_)))
		return false;

	const int savedErrno = errno;
	char &end = storage_[strlen(root) + length];
	const char following = std::exchange(end, 0);
	const bool exists = !syscall(SYS_faccessat, AT_FDCWD, storage_, F_OK);
	errno = savedErrno;

	end = following;
	if (exists)
		path_ = storage_;
	return exists;
}

INTERPOSE(int, open, (const char *path, int flags, ...))
{
	va_list arguments;
	va_start(arguments, flags);
	const mode_t mode = takesMode(flags) ? va_arg(arguments, mode_t) : 0;
	va_end(arguments);

	return openPath(path, flags, [&](const char *mapped) { return NEXT(open)(mapped, flags, mode); });
}

INTERPOSE(int, openat, (int folder, const char *path, int flags, ...))
{
	va_list arguments;
	va_start(arguments, flags);
	const mode_t mode = takesMode(flags) ? va_arg(arguments, mode_t) : 0;
	va_end(arguments);

	return openPath(path, flags, [&](const char *mapped) { return NEXT(openat)(folder, mapped, flags, mode); });
}

INTERPOSE(int, __open_2, (const char *path, int flags))
{
	return openPath(path, flags, [&](const char *mapped) { return NEXT(__open_2)(mapped, flags); });
}

INTERPOSE(int, __openat_2, (int folder, const char *path, int flags))
{
	return openPath(path, flags, [&](const char *mapped) { return NEXT(__openat_2)(folder, mapped, flags); });
}

INTERPOSE(FILE *, fopen, (const char *path, const char *mode))
{
	const MappedPath mapped(path);
	if (!mapped.node())
		return NEXT(fopen)(mapped.get(), mode);

	const int fd = interposed_open(path, O_RDWR | (strchr(mode, 'e') ? O_CLOEXEC : 0));
	return fd < 0 ? nullptr : fdopen(fd, mode);
}

INTERPOSE(int, stat, (const char *path, struct stat *status))
{
	return describePath(path, status, NEXT(stat));
}

INTERPOSE(int, lstat, (const char *path, struct stat *status))
{
	return describePath(path, status, NEXT(lstat));
}

INTERPOSE(int, fstat, (int fd, struct stat *status))
{
	const int result = NEXT(fstat)(fd, status);
	if (!result)
		showAsDevice(nodeOf(fd, status->st_mode), status);
	return result;
}

INTERPOSE(int, fstatat, (int folder, const char *path, struct stat *status, int flags))
{
	const MappedPath mapped(path);
	const int result = NEXT(fstatat)(folder, mapped.get(), status, flags);
	if (!result)
		showAsDevice(path && *path ? mapped.node() : nodeOf(folder, status->st_mode), status);
	return result;
}

INTERPOSE(int, statx, (int folder, const char *path, int flags, unsigned int mask, struct statx *status))
{
	const MappedPath mapped(path);
	if (const int result = NEXT(statx)(folder, mapped.get(), flags, mask, status))
		return result;

	if (const auto node = path && *path ? mapped.node() : nodeOf(folder, status->stx_mode)) {
		status->stx_mode = kNodeMode;
		status->stx_rdev_major = node->majorNumber();
		status->stx_rdev_minor = node->minorNumber();
	}
	return 0;
}

INTERPOSE(int, access, (const char *path, int mode))
{
	return NEXT(access)(MappedPath(path).get(), mode);
}

INTERPOSE(int, faccessat, (int folder, const char *path, int mode, int flags))
{
	return NEXT(faccessat)(folder, MappedPath(path).get(), mode, flags);
}

INTERPOSE(ssize_t, getxattr, (const char *path, const char *name, void *value, size_t size))
{
	return NEXT(getxattr)(MappedPath(path).get(), name, value, size);
}

INTERPOSE(ssize_t, lgetxattr, (const char *path, const char *name, void *value, size_t size))
{
	return NEXT(lgetxattr)(MappedPath(path).get(), name, value, size);
}

INTERPOSE(ssize_t, readlink, (const char *path, char *target, size_t size))
{
	return NEXT(readlink)(MappedPath(path).get(), target, size);
}

INTERPOSE(ssize_t, __readlink_chk, (const char *path, char *target, size_t size, size_t room))
{
	return NEXT(__readlink_chk)(MappedPath(path).get(), target, size, room);
}

INTERPOSE(char *, realpath, (const char *path, char *resolved))
{
	/* dlsym() may find the old version of the function, which cannot allocate. */
	char storage[PATH_MAX];
	const MappedPath mapped(path);
	char *result = NEXT(realpath)(mapped.get(), resolved ? resolved : storage);
	if (!result)
		return nullptr;

	if (const char *inside = mapped.moved() ? after(result, simulatorRoot()) : nullptr)
		memmove(result, inside, strlen(inside) + 1);

	return resolved ? resolved : strdup(storage);
}

INTERPOSE(char *, __realpath_chk, (const char *path, char *resolved, size_t room))
{
	return room < PATH_MAX ? NEXT(__realpath_chk)(path, resolved, room) : interposed_realpath(path, resolved);
}

INTERPOSE(DIR *, opendir, (const char *path))
{
	DIR *folder = NEXT(opendir)(MappedPath(path).get());
	if (folder && (namesFolder(path, "/dev") || namesFolder(path, kMediaDevicesPath)))
		listing = { folder, !namesFolder(path, "/dev"), 0, 0, {} };
	return folder;
}

INTERPOSE(dirent *, readdir, (DIR * folder))
{
	if (folder != listing.folder)
		return NEXT(readdir)(folder);

	while (dirent *entry = NEXT(readdir)(folder)) {
		if (!isSimulatedNode(entry->d_name))
			return entry;
	}

	return listing.next() ? &listing.entry : nullptr;
}

INTERPOSE(int, closedir, (DIR * folder))
{
	if (folder == listing.folder)
		listing.folder = nullptr;
	return NEXT(closedir)(folder);
}

INTERPOSE_ALIAS(open64, open);
INTERPOSE_ALIAS(openat64, openat);
INTERPOSE_ALIAS(__open64_2, __open_2);
INTERPOSE_ALIAS(__openat64_2, __openat_2);
INTERPOSE_ALIAS(fopen64, fopen);
INTERPOSE_ALIAS(stat64, stat);
INTERPOSE_ALIAS(lstat64, lstat);
INTERPOSE_ALIAS(fstat64, fstat);
INTERPOSE_ALIAS(fstatat64, fstatat);
INTERPOSE_ALIAS(readdir64, readdir);
