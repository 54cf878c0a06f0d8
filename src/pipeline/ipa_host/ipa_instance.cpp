/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One IPA process, and the protocol that it must keep to
 */

#include "pipeline/ipa_host/ipa_instance.h"

#include <cstring>
#include <sys/wait.h>
#include <utility>

#include "pipeline/ipa_host/checks.h"

namespace libcamera::acamera {

namespace {

using namespace std::chrono_literals;

/* A frame's work takes under a millisecond. Loading and configuring may meet a cold disk. */
constexpr std::chrono::milliseconds kTimeToAnswer = 500ms;
constexpr std::chrono::milliseconds kTimeToLoad = 5s;

/* A sensor file, nine tuning files and three libraries. */
constexpr unsigned int kMaxFiles = 16;

IpaInstance::Failure failureFromStatus(int status)
{
	if (!WIFSIGNALED(status))
		return { .cause = "it exited with status " + std::to_string(WEXITSTATUS(status)) };

	const int number = WTERMSIG(status);
	return { .cause = "it was ended by signal " + std::to_string(number) + " (" + strsignal(number) + ")",
		 .ownFault = number != SIGKILL && number != SIGTERM };
}

} /* namespace */

IpaInstance::IpaInstance(IpaConfig config, SharedQueues &queues)
	: config_(std::move(config)), queues_(queues), process_(std::make_shared<ipc::WorkerProcess>())
{
	deadline_.timeout.connect(this, &IpaInstance::deadlinePassed);

	const auto result = std::make_shared<int>();
	const auto start = [result, process = process_, program = config_.program, module = config_.module] {
		*result = process->start(program, module);
	};

	task_.run(queues_.processes, start, [this, result] {
		if (*result)
			fail(std::string("it could not be started: ") + strerror(-*result));
		else
			processStarted();
	});
}

IpaInstance::~IpaInstance()
{
	stop();
}

void IpaInstance::processStarted()
{
	const int socket = process_->channel().fd();

	readable_.emplace(socket, EventNotifier::Read).activated.connect(this, &IpaInstance::receive);
	writable_.emplace(socket, EventNotifier::Write).activated.connect(this, &IpaInstance::receive);
	logged_.emplace(process_->logFd(), EventNotifier::Read).activated.connect(this, [this] {
		logged_->setEnabled(process_->relayLog());
	});

	ask(pack(config_.init), ipc::MessageKind::Ready,
	    [this](const ipc::Message &message, base::ErrorLog &log) { return handleReady(message, log); });
}

void IpaInstance::send(const ipc::Message &message)
{
	if (!alive_)
		return;

	if (loaded_)
		traffic.emit(message);
	else
		prologue_.push_back(message);

	process_->channel().send(message);
	writable_->setEnabled(process_->channel().unsentBytes());
}

void IpaInstance::tell(const ipc::Message &message)
{
	if (nextConfig_)
		held_.push_back(message);
	else
		send(message);
}

void IpaInstance::ask(const ipc::Message &question, ipc::MessageKind answerKind, AnswerHandler handler)
{
	if (!alive_)
		return;

	awaited_.push_back({ answerKind, std::move(handler) });
	if (awaited_.size() == 1)
		restartDeadline();

	tell(question);
}

void IpaInstance::retune(IpaConfig config, std::function<void(const ipc::Retuned &answer)> done)
{
	const auto handleRetuned = [this, done = std::move(done)](const ipc::Message &message, base::ErrorLog &log) {
		const std::optional<ipc::Retuned> answer = ipc::unpack<ipc::Retuned>(message);
		if (!answer)
			return log.fail(-EBADMSG, "a malformed message");

		if (answer->error.empty() && !answer->needsRestart)
			config_ = std::move(*nextConfig_);
		nextConfig_.reset();

		for (const ipc::Message &held : std::exchange(held_, {}))
			send(held);

		done({ .error = ipc::printable(answer->error), .needsRestart = answer->needsRestart });
		return 0;
	};

	ask(pack(ipc::Retune{ config.init.edits }), ipc::MessageKind::Retuned, handleRetuned);
	nextConfig_ = std::move(config);
	filesServed_ = 0;
}

void IpaInstance::block()
{
	if (task_.pending())
		task_.wait();
	else if (process_->wait(deadline_.deadline()))
		receive();
	else
		deadlinePassed();
}

std::chrono::milliseconds IpaInstance::timeAllowed() const
{
	switch (awaited_.front().kind) {
	case ipc::MessageKind::Ready:
	case ipc::MessageKind::Configured:
	case ipc::MessageKind::Retuned:
		return kTimeToLoad;
	default:
		return kTimeToAnswer;
	}
}

void IpaInstance::restartDeadline()
{
	/* libcamera lists a running timer twice if it is restarted with an earlier deadline. */
	deadline_.stop();
	if (!awaited_.empty())
		deadline_.start(timeAllowed());
}

/* The whole machine may have been held up, and the answer be there by now. */
void IpaInstance::deadlinePassed()
{
	const auto due = deadline_.deadline();

	receive();
	if (!awaited_.empty() && deadline_.deadline() == due)
		fail("it did not answer within " + std::to_string(timeAllowed().count()) + " ms");
}

void IpaInstance::receive()
{
	if (!alive_)
		return;

	ipc::Channel &channel = process_->channel();
	channel.flush();
	writable_->setEnabled(channel.unsentBytes());

	while (const std::optional<ipc::Message> message = channel.receive()) {
		base::ErrorLog log;
		if (handleMessage(*message, log))
			fail("it sent " + log.message());
		if (!alive_)
			return;
	}

	if (channel.overrun())
		fail("it sent a message that is far too long");
	else if (channel.closed())
		fail({});
}

int IpaInstance::handleMessage(const ipc::Message &message, base::ErrorLog &log)
{
	/* An IPA that waits for a file has nothing to say. */
	if (awaited_.empty() || task_.pending())
		return log.fail(-EPROTO, "a message that was not asked for");
	if (const std::optional<ipc::FileWanted> wanted = ipc::unpack<ipc::FileWanted>(message))
		return serveFile(*wanted, log);
	if (awaited_.front().kind != message.kind)
		return log.fail(-EPROTO, "a message that was not asked for");

	const AnswerHandler handler = std::move(awaited_.front().handler);
	awaited_.pop_front();
	restartDeadline();

	if (loaded_)
		traffic.emit(message);

	return handler(message, log);
}

int IpaInstance::serveFile(const ipc::FileWanted &wanted, base::ErrorLog &log)
{
	const bool retuning = awaited_.front().kind == ipc::MessageKind::Retuned;
	IpaConfig &config = retuning ? *nextConfig_ : config_;

	/* Once it has had a library, it may be that library that is asking, and so it gets no tuning that is new. */
	const bool library = wanted.kind == static_cast<uint8_t>(FileBroker::Kind::Library);
	const bool inMemory = config.files.inMemory(wanted);
	const bool allowed =
		retuning ? !library && (!hasLibraries_ || inMemory) : !loaded_ && (!hasLibraries_ || library);

	if (!allowed || ++filesServed_ > kMaxFiles)
		return log.fail(-EPERM, "a request for a file that it may not have");

	hasLibraries_ |= library;

	if (inMemory) {
		send(pack(config.files.serve(wanted, config.init.edits)));
		return 0;
	}

	/* The queue works on a copy, since this instance may be gone before the disk has answered. */
	const auto copy = std::make_shared<IpaConfig>(config);
	const auto contents = std::make_shared<ipc::Message>();

	task_.run(
		queues_.files, [=] { *contents = pack(copy->files.serve(wanted, copy->init.edits)); },
		[this, &config, copy, contents] {
			config.files = std::move(copy->files);
			send(*contents);
		});

	return 0;
}

int IpaInstance::handleReady(const ipc::Message &message, base::ErrorLog &log)
{
	std::optional<ipc::Ready> answer = ipc::unpack<ipc::Ready>(message);
	if (!answer)
		return log.fail(-EBADMSG, "a malformed message");
	if (answer->error.empty() &&
	    (checkTiming(answer->timing, config_.init.hardware, log) || checkControls(answer->controls, log)))
		return log.error();

	ready_ = std::move(*answer);
	ready_.error = ipc::printable(ready_.error);
	ready_.pluginErrors = ipc::printable(ready_.pluginErrors);
	loaded_ = true;

	process_->relayLog();
	loaded.emit();
	return 0;
}

/* After this the process belongs to the queue's thread. */
void IpaInstance::detach()
{
	alive_ = false;
	awaited_.clear();
	deadline_.stop();

	for (std::optional<EventNotifier> *notifier : { &readable_, &writable_, &logged_ }) {
		if (*notifier)
			(*notifier)->setEnabled(false);
	}
}

void IpaInstance::stop()
{
	if (!alive_)
		return;

	detach();
	task_.cancel();
	queues_.processes.post([process = std::move(process_)] { process->stop(); });
}

/* With no cause, it has ended by itself, and its wait status tells why. */
void IpaInstance::fail(const std::string &cause)
{
	if (!alive_)
		return;

	detach();

	const auto status = std::make_shared<int>();
	task_.run(
		queues_.processes, [status, process = std::move(process_)] { *status = process->kill(); },
		[this, status, cause] { failed.emit(cause.empty() ? failureFromStatus(*status) : Failure{ cause }); });

	lost.emit();
}

} /* namespace libcamera::acamera */
