/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The log in which algorithms say why they acted
 */

#pragma once

#include <sstream>
#include <string>

namespace acamera::core {

/** \brief Where the core's log lines go. The core knows no logger of its own. */
class LogSink
{
public:
	virtual ~LogSink() = default;

	/** \brief Say whether a category is wanted. Each is asked about once, by setLogSink(). */
	virtual bool enabled(const char *category) = 0;
	virtual void write(const char *category, const char *file, unsigned int line, const std::string &text) = 0;
};

/** \brief Send the log to \a sink, or nowhere if it is null. No algorithm may be running meanwhile. */
void setLogSink(LogSink *sink);

/** \brief One algorithm's part of the log. It must have static storage duration. */
class LogCategory
{
public:
	explicit LogCategory(const char *name) noexcept;

	bool enabled() const { return enabled_; }

private:
	friend class LogLine;
	friend void setLogSink(LogSink *sink);

	const char *name_;
	LogCategory *next_;
	bool enabled_ = false;
};

/** \brief Collects one line, and writes it when destroyed. Use CORE_LOG(). */
class LogLine
{
public:
	LogLine(const LogCategory &category, const char *file, unsigned int line);
	~LogLine();

	std::ostream &stream() { return text_; }

private:
	const LogCategory &category_;
	const char *file_;
	unsigned int line_;
	std::ostringstream text_;
};

/** \brief A stream for one line of \a category. What is put into it is evaluated only if the category is on. */
#define CORE_LOG(category)                                                                                             \
	for (bool wanted_ = (category).enabled(); wanted_; wanted_ = false)                                            \
	::acamera::core::LogLine(category, __FILE__, __LINE__).stream()

} /* namespace acamera::core */
