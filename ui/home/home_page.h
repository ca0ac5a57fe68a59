#pragma once

#include "ui/session/context.h"
#include "ui/session/page.h"
#include "ui/table/rows_model.h"

#include <QStringList>
#include <QTimer>
#include <string>

class QLayout;
class QShowEvent;

namespace rtulab::ui {

/// What a user sees first: the jobs that the program does, the adapters that are plugged in, and recent files.
class HomePage final : public Page {
    Q_OBJECT

public:
    explicit HomePage(const Context& context);

signals:
    void adapterChosen(const std::string& port);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLayout* makeCards();
    void showAdapters();

    Context context_;
    PortList ports_;
    QStringList recent_;
    RowsModel adapters_;
    RowsModel files_;
    QTimer watch_;
};

} // namespace rtulab::ui
