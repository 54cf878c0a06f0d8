/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reach a running camera
 */

#include "ctl/connection.h"

#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "base/error.h"
#include "ipc/control_folder.h"

namespace acamera::ctl {

namespace {

using libcamera::UniqueFD;

/* Not valid for a socket that a dead application left, or for another user's. */
UniqueFD connectTo(const std::filesystem::path &path)
{
	sockaddr_un address{ AF_UNIX, {} };
	path.native().copy(address.sun_path, sizeof(address.sun_path) - 1);

	UniqueFD socket(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
	ucred peer{};
	socklen_t size = sizeof(peer);

	if (connect(socket.get(), reinterpret_cast<sockaddr *>(&address), sizeof(address)) ||
	    getsockopt(socket.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size) || peer.uid != geteuid())
		socket.reset();

	return socket;
}

UniqueFD chooseCamera(const std::string &camera)
{
	std::vector<std::string> names = listCameras();
	std::erase_if(names, [&](const std::string &name) { return !name.starts_with(camera); });

	if (std::ranges::count(names, camera))
		names = { camera };
	if (names.size() > 1)
		throw base::Error("there are " + std::to_string(names.size()) +
				  " cameras; choose one from acamera-ctl list with --camera");

	UniqueFD socket = names.empty() ? UniqueFD() : connectTo(ipc::controlFolder() / names.front());
	if (!socket.isValid())
		throw base::Error(ipc::controlFolder().string() + ": no " + (camera.empty() ? "" : "such ") +
				  "camera is listening; start its application with ACAMERA_CTL=1");

	return socket;
}

int stopSignals()
{
	static const int kFd = [] {
		sigset_t signals;
		sigemptyset(&signals);
		sigaddset(&signals, SIGINT);
		sigaddset(&signals, SIGTERM);
		sigprocmask(SIG_BLOCK, &signals, nullptr);

		return signalfd(-1, &signals, SFD_CLOEXEC);
	}();

	return kFd;
}

} /* namespace */

std::vector<std::string> listCameras()
{
	std::error_code ignored;
	std::vector<std::string> names;

	for (const std::filesystem::directory_entry &entry :
	     std::filesystem::directory_iterator(ipc::controlFolder(), ignored)) {
		/* The folder may hold other programs' sockets, which are left alone. */
		const std::string name = entry.path().filename();
		if (name.ends_with(ipc::kSocketSuffix) && entry.is_socket(ignored) && connectTo(entry.path()).isValid())
			names.push_back(name);
	}

	std::ranges::sort(names);
	return names;
}

Connection::Connection(const std::string &camera, const std::vector<std::string> &command)
	: channel_(chooseCamera(camera))
{
	channel_.send(pack(ipc::Command{ command }));
}

std::optional<ipc::Message> Connection::next()
{
	for (;;) {
		channel_.flush();

		if (std::optional<ipc::Message> message = channel_.receive()) {
			if (const std::optional<ipc::Answer> answer = ipc::unpack<ipc::Answer>(*message);
			    answer && answer->failed)
				throw base::Error(answer->text);

			return message;
		}

		std::array<pollfd, 2> fds{
			{ { channel_.fd(), static_cast<short>(channel_.unsentBytes() ? POLLIN | POLLOUT : POLLIN), 0 },
			  { stopSignals(), POLLIN, 0 } }
		};
		if (channel_.closed() || poll(fds.data(), fds.size(), -1) < 0 || fds[1].revents)
			return std::nullopt;
	}
}

std::string Connection::answer()
{
	const std::optional<ipc::Answer> answer = ipc::unpack<ipc::Answer>(next().value_or(ipc::Message()));
	if (!answer)
		throw base::Error("the camera closed before it had answered");

	return answer->text;
}

} /* namespace acamera::ctl */
