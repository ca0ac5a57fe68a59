#pragma once

#include "ui/session/context.h"
#include "ui/table/rows_model.h"

#include <QString>
#include <QWidget>
#include <vector>

namespace rtulab::ui {

class DataTable;
class MessageLine;

/// One row for each cause of trouble, with what to try and the button that does it.
class ProblemsPanel final : public QWidget {
    Q_OBJECT

public:
    enum Column { Title, Place, Count, FixColumn, HelpColumn, Advice };

    explicit ProblemsPanel(const Context& context);

private:
    void showProblems();
    void showAdvice();
    void press(int row, int column);
    QString placeOf(const Problem& problem) const;

    Context context_;
    std::vector<Problem> shown_;
    RowsModel model_;
    DataTable* table_;
    MessageLine* advice_;
};

} // namespace rtulab::ui
