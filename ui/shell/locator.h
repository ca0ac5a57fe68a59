#pragma once

#include "ui/session/context.h"
#include "ui/table/rows_model.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/icons.h"

#include <QDialog>
#include <QObject>
#include <QString>
#include <QStringList>
#include <QWidget>
#include <functional>
#include <vector>

class QEvent;
class QLineEdit;

namespace rtulab::ui {

class DataTable;

/// Finds any command, view or point by a few words of it.
class Locator final : public QDialog {
    Q_OBJECT

public:
    static constexpr std::size_t kMaxResults = 60;

    /// `commands` are those that can apply now, with their texts.
    Locator(const Context& context, std::vector<std::pair<Command, QString>> commands, QWidget* parent);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Hit {
        QString title;
        QString detail;
        Icon icon;
        std::function<void()> open;
    };

    void search();
    void addPoints(const QStringList& words);
    void choose(int row);

    Context context_;
    std::vector<std::pair<Command, QString>> commands_;
    std::vector<Hit> hits_;
    RowsModel model_;
    QLineEdit* query_;
    DataTable* table_;
};

} // namespace rtulab::ui
