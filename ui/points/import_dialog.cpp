#include "ui/points/import_dialog.h"

#include "core/base/errors.h"
#include "core/files/maps/replay_columns.h"
#include "core/files/text_file.h"
#include "ui/table/data_table.h"
#include "ui/widgets/address_edit.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QAbstractItemView>
#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QFileInfo>
#include <QFrame>
#include <QHeaderView>
#include <QPlainTextEdit>
#include <QString>
#include <QStringList>
#include <QTableWidget>
#include <QTableWidgetItem>

namespace rtulab::ui {
namespace {

constexpr int kMaxColumnsShown = 64;
}

ImportDialog::ImportDialog(Result<std::string> bytes, std::string path, MapImported done, QWidget* parent)
    : FormDialog(tr("Import a register map"), tr("Import"), parent), bytes_(std::move(bytes)), path_(std::move(path)),
      done_(std::move(done)), preview_(PointsModel::Use::Preview),
      columns_(named(new QTableWidget(1, 0), tr("Columns"))),
      addressing_(comboBox(tr("Addresses are"),
                           {tr("Wire addresses, from 0"), tr("Counted from 1"), tr("References, such as 40001")})),
      table_(choiceBox(tr("Table where none is given"), tableTitles(), Table::Holding)),
      encoding_(comboBox(tr("Encoding"), {tr("Automatic"), "UTF-8", "windows-1250", "windows-1251", "windows-1252",
                                          "GBK", "Big5", "Shift_JIS", "EUC-KR"})),
      report_(named(new QPlainTextEdit, tr("Assumptions and skipped rows"))) {
    columns_->verticalHeader()->hide();
    columns_->setFixedHeight(fontMetrics().height() * 3 + 34);
    columns_->setTabKeyNavigation(false);

    columns_->setSelectionMode(QAbstractItemView::NoSelection);
    report_->setReadOnly(true);
    report_->setFixedHeight(fontMetrics().height() * 8);
    auto* view = new DataTable(tr("Points found"), preview_);
    view->setEmptyState(tr("No points were found. Say above which column has the addresses."));
    view->setFrameShape(QFrame::StyledPanel);
    for (const int unused :
         {PointsModel::ValueColumn, PointsModel::Adjust, PointsModel::Raw, PointsModel::StatusColumn})
        view->columns().setUseless(unused, true);
    body()->addLayout(column({heading(tr("How each column is read")), columns_,
                              row({addressing_->accessibleName(), addressing_, table_->accessibleName(), table_,
                                   encoding_->accessibleName(), encoding_, Stretch{}}),
                              view, heading(report_->accessibleName()), report_}));
    encoding_->setEnabled(!path_.empty());
    connect(addressing_, &QComboBox::activated, this,
            [this] { options_.addressing = chosen<Addressing>(addressing_), reread(); });
    connect(table_, &QComboBox::activated, this, [this] { options_.table = chosen<Table>(table_), reread(); });
    connect(encoding_, &QComboBox::activated, this, [this](int index) {
        options_.encoding = index > 0 ? encoding_->currentText().toStdString() : "";
        reread();
    });
    resize(980, 620);
    reread();
}

void ImportDialog::reread() {
    map_ = bytes_.and_then([this](const std::string& bytes) { return importMap(bytes, options_); });
    preview_.setPoints(share(map_ ? map_->points : Points()));
    report_->setPlainText(map_ ? paragraphs(map_->report()) : QString());
    if (!message()->accepts(map_))
        return;
    addressing_->setCurrentIndex(number(map_->addressing));
    message()->say(map_->skipped.empty() ? Tone::Good : Tone::Warning,
                   tr("Points: %L1. Rows skipped: %L2.").arg(map_->points.size()).arg(map_->skipped.size()));
    showColumns();
}

void ImportDialog::showColumns() {
    const QStringList roles{tr("Not used"),   tr("Name"),     tr("Description"), tr("Address"),   tr("Address in hex"),
                            tr("Table"),      tr("Type"),     tr("Registers"),   tr("Bytes"),     tr("Byte order"),
                            tr("Multiplier"), tr("Divisor"),  tr("Offset"),      tr("Unit"),      tr("Access"),
                            tr("Value"),      tr("Decimals"), tr("Labels"),      tr("Low limit"), tr("High limit")};
    columns_->setColumnCount(std::min(static_cast<int>(map_->columns.size()), kMaxColumnsShown));
    for (int index = 0; index < columns_->columnCount(); ++index) {
        const maps::Column& shown = map_->columns[static_cast<std::size_t>(index)];
        const QString title =
            shown.header.empty() ? tr("Column %1").arg(index + 1) : qs(shown.header).simplified().left(40);
        columns_->setHorizontalHeaderItem(index, new QTableWidgetItem(title));
        auto* box = qobject_cast<QComboBox*>(columns_->cellWidget(0, index));
        if (box == nullptr) {
            columns_->setCellWidget(0, index, box = comboBox(tr("Role of column %1").arg(index + 1), roles));
            columns_->setColumnWidth(index, box->sizeHint().width());
            setTabOrder(index > 0 ? columns_->cellWidget(0, index - 1) : columns_, box);
            connect(box, &QComboBox::activated, this, [this, box, index] {
                options_.roles[static_cast<std::size_t>(index)] = chosen<maps::Role>(box);
                reread();
            });
        }
        box->setCurrentIndex(number(shown.role));
    }
}

Result<> ImportDialog::apply() {
    if (!map_ || map_->points.empty())
        return map_ ? fail(errors::kNothingToImport) : failureOf(map_);
    Points points = map_->points;
    return loadReplays(points, folderOf(path_)).map([&] {
        done_(QFileInfo(qs(path_)).completeBaseName().toStdString(), std::move(points));
    });
}

void importMapFile(QWidget* parent, const std::string& path, const MapImported& done) {
    (new ImportDialog(readFile(path), path, done, parent))->open();
}

void offerImports(QWidget* owner, const MapImported& done) {
    offer(owner, Command::ImportMap, [=] {
        askOpenPath(owner, ImportDialog::tr("Import a register map"),
                    ImportDialog::tr("Register maps (*.csv *.tsv *.txt)"),
                    [=](const std::string& path) { importMapFile(owner, path, done); });
    });
    offer(owner, Command::PasteMap,
          [=] { (new ImportDialog(QApplication::clipboard()->text().toStdString(), {}, done, owner))->open(); });
}

} // namespace rtulab::ui
