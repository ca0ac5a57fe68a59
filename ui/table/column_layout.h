#pragma once

#include <QObject>
#include <QStringList>
#include <QTimer>
#include <map>
#include <set>
#include <vector>

class QMenu;
class QTableView;

namespace rtulab::ui {

class TableModel;

/// Keeps the widths of a table's columns as their specs ask, and which of them the user has chosen to see.
class ColumnLayout final : public QObject {
    Q_OBJECT

public:
    ColumnLayout(QTableView& table, TableModel& model);

    /// The titles of the columns that the user has shown or hidden against their default.
    const QStringList& choices() const { return toggled_; }
    void setChoices(const QStringList& toggled);
    /// For a column that has nothing to say at the moment, whatever the user chose.
    void setUseless(int column, bool useless);
    void fillMenu(QMenu& menu);
    std::vector<int> visibleColumns() const;
    /// Widens it soon, if it is one that fits its content.
    void makeRoom(int column, int width);
    void setLeastWidth(int column, int width);
    /// For new rows.
    void measure();
    void apply();

signals:
    void choicesChanged();

private:
    bool isChosen(int column) const;

    QTableView& table_;
    TableModel& model_;
    QStringList toggled_;
    std::set<int> useless_;
    std::map<int, int> needed_;
    std::set<int> sizedByUser_;
    bool applying_ = false;
    QTimer soon_;
};

} // namespace rtulab::ui
