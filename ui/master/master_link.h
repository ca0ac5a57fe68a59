#pragma once

#include "core/master/point_writing.h"
#include "ui/connection/bus_session.h"

class QWidget;

namespace rtulab::ui {

class MessageLine;

/// The master's engine and connection, for the panels that send requests.
class MasterLink {
public:
    using JobMaker = std::function<Job(Master&)>;

    MasterLink() : session_(master_) {}

    BusSession& session() { return session_; }
    /// Connects if need be. False if the typed settings are refused.
    std::function<bool()> ensureOpen = [] { return true; };

    /// The maker runs in the engine's thread, so it must capture by value.
    void start(JobId id, JobMaker maker);
    void cancel(JobId id);
    template <class T, class Callback>
    std::function<void(T)> relay(Callback callback) {
        return session_.connection().relay<T>(std::move(callback));
    }

    /// Sends one request, asking first if it is a broadcast that changes devices.
    void send(QWidget* parent, const Request& request, const std::function<void(const Outcome&)>& done);
    /// Writes a typed value and reads it back, asking first if it is a broadcast. Reports on the message line.
    void write(const Request& base, const Point& point, const QString& text, WriteStyle style, MessageLine* message,
               const std::function<void(const Outcome& readBack)>& done);

private:
    void afterConsent(QWidget* parent, bool isBroadcastWrite, const JobMaker& maker);

    Master master_;
    BusSession session_;
};

/// The frame that came back, for the inspector.
Record recordOfAnswer(const Outcome& outcome);
/// Says how a request ended, with the likely causes; says nothing of a clean success.
void showOutcome(MessageLine* message, const Outcome& outcome, const QString& whatFailed = {});

} // namespace rtulab::ui
