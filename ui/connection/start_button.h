#pragma once

#include <QString>
#include <QWidget>

namespace rtulab::ui {

class BusSession;

/// Starts and stops a slave or a monitor. It is the main action of their views until they run.
QWidget* startButton(QWidget* page, BusSession& session, const QString& start);

} // namespace rtulab::ui
