/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One IPA process, and the protocol that it must keep to
 */

#pragma once

#include <deque>
#include <functional>

#include <libcamera/base/event_notifier.h>
#include <libcamera/base/timer.h>

#include "ipc/worker_process.h"
#include "pipeline/ipa_host/ipa_config.h"
#include "pipeline/ipa_host/work_queue.h"

namespace libcamera::acamera {

/**
 * \brief Runs one IPA, serves it files, matches its answers to questions, and kills it if it breaks the protocol
 *
 * Only block() blocks. An instance must not be destroyed from within its own callbacks.
 */
class IpaInstance
{
public:
	/** Returns 0, or a negative error code with what the IPA sent, such as "a gain code of -1", in the log. */
	using AnswerHandler = std::function<int(const ipc::Message &answer, base::ErrorLog &log)>;

	struct Failure {
		std::string cause;
		/** It was not killed from outside, so its own code is to blame. */
		bool ownFault = true;
	};

	/** Starts the IPA and sends it Init. Later `loaded` is emitted, or `failed`. */
	IpaInstance(IpaConfig config, SharedQueues &queues);
	~IpaInstance();

	/** Sends a message that has no answer. */
	void tell(const ipc::Message &message);
	/** Sends a question. The handler is never called if the IPA fails first. */
	void ask(const ipc::Message &question, ipc::MessageKind answerKind, AnswerHandler handler);
	/** Asks the IPA to take the tuning of another configuration, which becomes config() if it does. */
	void retune(IpaConfig config, std::function<void(const ipc::Retuned &answer)> done);
	/** Lets the IPA end by itself. No signal follows. */
	void stop();

	/** It has neither failed nor been stopped. */
	bool alive() const { return alive_; }
	/** An answer or a signal is still to come. */
	bool busy() const { return task_.pending() || !awaited_.empty(); }
	/** Takes one step of a busy() instance without the event loop, blocking until there is one to take. */
	void block();

	const IpaConfig &config() const { return config_; }
	/** The answer to Init, once `loaded` has been emitted. */
	const ipc::Ready &ready() const { return ready_; }
	/** It has asked for a plug-in, and may since be running a stranger's code. */
	bool hasLibraries() const { return hasLibraries_; }
	/** All that was sent to it before it had loaded. */
	std::vector<ipc::Message> takePrologue() { return std::move(prologue_); }

	/** It has answered Init, perhaps with an error. */
	Signal<> loaded;
	/** It will answer no more. */
	Signal<> lost;
	/** This follows `lost`, once the process has ended and the cause is known. */
	Signal<const Failure &> failed;
	/** Each message after `loaded`, both ways. */
	Signal<const ipc::Message &> traffic;

private:
	struct Awaited {
		ipc::MessageKind kind;
		AnswerHandler handler;
	};

	void processStarted();
	void send(const ipc::Message &message);
	void receive();
	int handleMessage(const ipc::Message &message, base::ErrorLog &log);
	int handleReady(const ipc::Message &message, base::ErrorLog &log);
	int serveFile(const ipc::FileWanted &wanted, base::ErrorLog &log);

	std::chrono::milliseconds timeAllowed() const;
	void restartDeadline();
	void deadlinePassed();
	void detach();
	void fail(const std::string &cause);

	IpaConfig config_;
	SharedQueues &queues_;
	std::shared_ptr<ipc::WorkerProcess> process_;
	BackgroundTask task_;
	std::optional<EventNotifier> readable_;
	std::optional<EventNotifier> writable_;
	std::optional<EventNotifier> logged_;
	Timer deadline_;

	bool alive_ = true;
	bool loaded_ = false;
	std::deque<Awaited> awaited_;
	ipc::Ready ready_;
	std::vector<ipc::Message> prologue_;

	unsigned int filesServed_ = 0;
	bool hasLibraries_ = false;

	/* While a Retune is unanswered the IPA expects only files, and all else is held back. */
	std::optional<IpaConfig> nextConfig_;
	std::vector<ipc::Message> held_;
};

} /* namespace libcamera::acamera */
