#pragma once

#include "core/files/maps/map_import.h"
#include "ui/points/points_model.h"
#include "ui/widgets/form_dialog.h"

#include <QWidget>
#include <functional>
#include <string>

class QComboBox;
class QPlainTextEdit;
class QTableWidget;

namespace rtulab::ui {

/// `name` is the file's, or empty for pasted rows.
using MapImported = std::function<void(const std::string& name, Points points)>;

/// Shows how a map's columns and addresses were read, lets the user change that, and lists what was assumed or skipped.
class ImportDialog final : public FormDialog {
    Q_OBJECT
public:
    /// `path` is empty for pasted rows.
    ImportDialog(Result<std::string> bytes, std::string path, MapImported done, QWidget* parent);

protected:
    Result<> apply() override;

private:
    void reread();
    void showColumns();

    Result<std::string> bytes_;
    std::string path_;
    MapImported done_;
    MapOptions options_;
    Result<ImportedMap> map_;
    PointsModel preview_;
    QTableWidget* columns_;
    QComboBox* addressing_;
    QComboBox* table_;
    QComboBox* encoding_;
    QPlainTextEdit* report_;
};

void importMapFile(QWidget* parent, const std::string& path, const MapImported& done);
/// Offers the commands that import a map from a file and from the clipboard.
void offerImports(QWidget* owner, const MapImported& done);

} // namespace rtulab::ui
