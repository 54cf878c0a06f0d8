/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Run a recording through the IPA again
 */

#include "ctl/replay.h"

#include <fcntl.h>
#include <iostream>
#include <sstream>

#include "ipc/recording.h"
#include "ipc/server.h"
#include "ipc/worker_process.h"

/* A recording holds tuning files and plug-ins from elsewhere, so it runs in the same sandbox as a camera's. */

namespace acamera::ctl {

namespace {

namespace ipc = libcamera::ipa::acamera;

using ipc::Message;
using ipc::MessageKind;

std::string findAlong(const char *variable, const std::string &installed, const std::string &name)
{
	const char *value = getenv(variable);
	std::istringstream folders(std::string(value ? value : "") + ":" + installed);

	for (std::string folder; std::getline(folders, folder, ':');) {
		if (!folder.empty() && std::filesystem::exists(std::filesystem::path(folder) / name))
			return std::filesystem::path(folder) / name;
	}

	throw std::runtime_error(name + ": not found; check " + variable);
}

class Player
{
public:
	Player(const std::string &file, const std::string &subject) : file_(file), subject_(subject) {}

	void play(const Message &recorded)
	{
		if (recorded.kind == MessageKind::Init)
			restart();
		if (!worker_)
			throw std::runtime_error(file_ +
						 ": the recording is damaged: it does not begin with an IPA's start");

		if (recorded.kind >= MessageKind::Configured) {
			compare(recorded, nextAnswer());
			return;
		}

		worker_->channel().send(recorded);
		if (recorded.kind == MessageKind::Statistics && !subject_.empty())
			worker_->channel().send(pack(ipc::Query{ subject_, {} }));
	}

	Replayed result;

private:
	void restart()
	{
		std::string error;
		worker_ = ipc::WorkerProcess::start(
			findAlong("LIBCAMERA_IPA_PROXY_PATH", ACAMERA_WORKER_DIR, ipc::kWorkerName),
			findAlong("LIBCAMERA_IPA_MODULE_PATH", ACAMERA_MODULE_DIR, "ipa_acamera.so"), error);
		if (!worker_)
			throw std::runtime_error(error);
	}

	/* What an IPA says while it loads is not recorded. */
	Message nextAnswer()
	{
		const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(10);

		for (;;) {
			std::optional<Message> message = worker_->channel().receive();

			if (!message && (worker_->channel().closed() || !worker_->wait(deadline))) {
				worker_->kill();
				throw std::runtime_error(file_ + ": the IPA failed after " +
							 std::to_string(result.plans) + " plans");
			}

			if (const std::optional<ipc::Answer> answer =
				    message ? ipc::unpack<ipc::Answer>(*message) : std::nullopt)
				std::cout << ipc::printable(answer->text);
			else if (const std::optional<ipc::Ready> ready =
					 message ? ipc::unpack<ipc::Ready>(*message) : std::nullopt;
				 ready && !ready->error.empty())
				throw std::runtime_error(file_ + ": " + ipc::printable(ready->error));
			else if (message && message->kind != MessageKind::FileWanted &&
				 message->kind != MessageKind::Ready)
				return std::move(*message);
		}
	}

	void compare(const Message &recorded, const Message &replayed)
	{
		result.plans += recorded.kind == MessageKind::FramePrepared;
		result.descriptions += recorded.kind == MessageKind::MetadataFilled;

		if ((recorded.kind != replayed.kind || recorded.payload != replayed.payload) && !result.different++)
			result.firstDifference =
				(recorded.kind == MessageKind::FramePrepared ? "in plan " : "after plan ") +
				std::to_string(result.plans);
	}

	const std::string &file_;
	const std::string &subject_;
	std::unique_ptr<ipc::WorkerProcess> worker_;
};

} /* namespace */

Replayed replay(const std::string &file, const std::string &subject)
{
	libcamera::UniqueFD stream(open(file.c_str(), O_RDONLY | O_CLOEXEC));
	std::string header(ipc::kRecordingHeader.size(), '\0');

	if (!stream.isValid() || read(stream.get(), header.data(), header.size()) < 0)
		throw std::runtime_error(file + ": " + strerror(errno));
	if (header != ipc::kRecordingHeader)
		throw std::runtime_error(file + (header.starts_with(ipc::kRecordingHeader.substr(0, header.size() - 2))
							 ? ": a recording of a later version"
							 : ": not a recording"));

	ipc::Channel recording(std::move(stream));
	Player player(file, subject);

	while (const std::optional<Message> message = recording.receive())
		player.play(*message);

	if (recording.overrun() || !player.result.plans)
		throw std::runtime_error(
			file + (recording.overrun() ? ": the recording is damaged" : ": the recording holds no frame"));

	player.result.cutShort = recording.holdsPart();
	return player.result;
}

} /* namespace acamera::ctl */
