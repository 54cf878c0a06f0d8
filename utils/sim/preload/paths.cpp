/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The C library's functions that take a path or give a file's status
 */

#include "preload/paths.h"

#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <initializer_list>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>
#include <utility>

#include <linux/magic.h>

#include "preload/connection.h"
#include "preload/interpose.h"

using namespace acamera::sim;

namespace {

constexpr mode_t kNodeMode = S_IFCHR | 0660;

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

template<typename Function> int statPath(const char *path, struct stat *status, Function next)
{
	const MappedPath mapped(path);
	const int result = next(mapped.get(), status);
	if (!result)
		showAsDevice(mapped.node(), status);
	return result;
}

template<typename Function> int openPath(int folder, const char *path, int flags, Function next)
{
	const MappedPath mapped(folder, path);
	const std::optional<NodeNumber> &node = mapped.node();

	return node && !(flags & (O_PATH | O_DIRECTORY)) ? toErrno(Connection().open(*node, flags))
							 : next(mapped.get());
}

bool takesMode(int flags)
{
	return (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;
}

/* A cheap test, which spares nearly every relative path a system call. */
bool mayBeSimulated(const char *path)
{
	for (const char *part : { "media", "video", "v4l-subdev", "acamera-sim", ":" }) {
		if (strstr(path, part))
			return true;
	}

	return false;
}

/* False if it does not fit. Keeps errno. */
bool pathOfDescriptor(int fd, char (&path)[MappedPath::kRoom])
{
	char link[32];
	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);

	const int savedErrno = errno;
	const long length = syscall(SYS_readlinkat, AT_FDCWD, link, path, sizeof(path));
	errno = savedErrno;
	if (length <= 0 || length >= static_cast<long>(sizeof(path)))
		return false;

	path[length] = 0;
	return true;
}

} /* namespace */

MappedPath::MappedPath(int folder, const char *path) : path_(path)
{
	if (!simulatorRoot() || !path)
		return;

	if (*path == '/') {
		map(path);
		return;
	}

	/* udev's library walks down sysfs one name at a time. */
	char whole[kRoom];
	if (folder == AT_FDCWD || !mayBeSimulated(path) || !pathOfDescriptor(folder, whole))
		return;

	const std::size_t length = whole[1] ? strlen(whole) : 0;
	if (snprintf(whole + length, kRoom - length, "/%s", path) < static_cast<int>(kRoom - length))
		map(whole);
}

void MappedPath::map(const char *path)
{
	if (const char *name = after(path, "/dev/")) {
		const std::optional<NodeNumber> node = parseNodeName(name);
		if (node && move(path, strlen(path)))
			node_ = node;
	}

	/* These hold real devices too. */
	for (const char *folder : { kCharDevicesPath, kUdevDataPath }) {
		const char *number = after(path, folder);
		if (number && *number)
			move(path, number - path + strcspn(number, "/"));
	}

	for (const char *folder : { kMediaBusPath, kVideoClassPath, kPlatformPath, kFirmwarePath }) {
		if (after(path, folder))
			move(path, strlen(folder));
	}
}

bool MappedPath::move(const char *path, std::size_t length)
{
	const char *root = simulatorRoot();
	if (snprintf(storage_, sizeof(storage_), "%s%s", root, path) >= static_cast<int>(sizeof(storage_)))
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

	return openPath(AT_FDCWD, path, flags, [&](const char *mapped) { return NEXT(open)(mapped, flags, mode); });
}

INTERPOSE(int, openat, (int folder, const char *path, int flags, ...))
{
	va_list arguments;
	va_start(arguments, flags);
	const mode_t mode = takesMode(flags) ? va_arg(arguments, mode_t) : 0;
	va_end(arguments);

	return openPath(folder, path, flags,
			[&](const char *mapped) { return NEXT(openat)(folder, mapped, flags, mode); });
}

INTERPOSE(int, __open_2, (const char *path, int flags))
{
	return openPath(AT_FDCWD, path, flags, [&](const char *mapped) { return NEXT(__open_2)(mapped, flags); });
}

INTERPOSE(int, __openat_2, (int folder, const char *path, int flags))
{
	return openPath(folder, path, flags,
			[&](const char *mapped) { return NEXT(__openat_2)(folder, mapped, flags); });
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
	return statPath(path, status, NEXT(stat));
}

INTERPOSE(int, lstat, (const char *path, struct stat *status))
{
	return statPath(path, status, NEXT(lstat));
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
	const MappedPath mapped(folder, path);
	const int result = NEXT(fstatat)(folder, mapped.get(), status, flags);
	if (!result)
		showAsDevice(path && *path ? mapped.node() : nodeOf(folder, status->st_mode), status);
	return result;
}

INTERPOSE(int, statx, (int folder, const char *path, int flags, unsigned int mask, struct statx *status))
{
	const MappedPath mapped(folder, path);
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
	return NEXT(faccessat)(folder, MappedPath(folder, path).get(), mode, flags);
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

INTERPOSE(ssize_t, readlinkat, (int folder, const char *path, char *target, size_t size))
{
	return NEXT(readlinkat)(folder, MappedPath(folder, path).get(), target, size);
}

INTERPOSE(ssize_t, __readlinkat_chk, (int folder, const char *path, char *target, size_t size, size_t room))
{
	return NEXT(__readlinkat_chk)(folder, MappedPath(folder, path).get(), target, size, room);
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

/* udev's library ignores a device whose folder is not in sysfs. */
INTERPOSE(int, fstatfs, (int fd, struct statfs *status))
{
	if (const int result = NEXT(fstatfs)(fd, status))
		return result;

	char path[MappedPath::kRoom];
	const char *root = simulatorRoot();
	if (const char *inside = root && pathOfDescriptor(fd, path) ? after(path, root) : nullptr;
	    inside && after(inside, "/sys/"))
		status->f_type = SYSFS_MAGIC;
	return 0;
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
INTERPOSE_ALIAS(fstatfs64, fstatfs);
