/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Record all that passes to and from a camera's IPA
 */

#include "pipeline/ipa_host/recorder.h"

#include <csignal>
#include <fcntl.h>
#include <filesystem>
#include <unistd.h>

#include <libcamera/base/utils.h>

#include "ipc/recording.h"

namespace libcamera::acamera {

namespace {

/* About two minutes of frames, or a few plug-ins. */
constexpr std::size_t kMaxBacklogBytes = 64 << 20;

} /* namespace */

std::string uniqueName(const std::string &model)
{
	static std::atomic<unsigned int> count;

	std::string name = model.substr(0, 24);
	std::ranges::replace(name, '/', '_');

	return name + "-" + std::to_string(getpid()) + "-" + std::to_string(++count);
}

std::unique_ptr<Recorder> Recorder::fromEnvironment(const std::string &model)
{
	const char *folder = utils::secure_getenv("ACAMERA_RECORD");
	if (!folder || !*folder)
		return nullptr;

	return std::make_unique<Recorder>(std::filesystem::path(folder) / (uniqueName(model) + ".rec"));
}

Recorder::Recorder(std::string path) : path_(std::move(path))
{
	queue_.post([this] {
		/* A limit on the size of files must end the recording, and not the application. */
		sigset_t signals;
		sigemptyset(&signals);
		sigaddset(&signals, SIGXFSZ);
		pthread_sigmask(SIG_BLOCK, &signals, nullptr);

		const int fd = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
		if (fd < 0)
			end(strerror(errno));
		else
			file_ = UniqueFD(fd);
	});

	post(ipc::recordingHeader() + pack(ipc::recordingInfo()).framed());
}

void Recorder::add(const ipc::Message &message)
{
	if (backlogBytes_ > kMaxBacklogBytes)
		end("the disk does not keep up");
	if (!ended_ && isRecorded(message))
		post(message.framed());
}

void Recorder::post(std::string bytes)
{
	backlogBytes_ += bytes.size();

	queue_.post([this, shared = std::make_shared<std::string>(std::move(bytes))] {
		write(*shared);
		backlogBytes_ -= shared->size();
	});
}

void Recorder::write(std::string_view bytes)
{
	while (file_.isValid() && !bytes.empty()) {
		const ssize_t written = ::write(file_.get(), bytes.data(), bytes.size());

		if (written >= 0) {
			bytes.remove_prefix(written);
		} else if (errno != EINTR) {
			end(strerror(errno));
			file_.reset();
		}
	}
}

void Recorder::end(const std::string &cause)
{
	if (!ended_.exchange(true))
		LOG(Acamera, Error) << path_ << ": " << cause << "; the recording ends here";
}

} /* namespace libcamera::acamera */
