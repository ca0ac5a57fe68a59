#pragma once

#include <QComboBox>
#include <QElapsedTimer>

namespace rtulab::ui {

/// A list of functions whose items start with their code. Typing 16 or 0x10 chooses that one, and so does its name.
class FunctionBox final : public QComboBox {
public:
    explicit FunctionBox(const QString& name);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// False for a key that is not part of a search.
    bool search(const QKeyEvent& key);
    int findTyped() const;

    QString typed_;
    QElapsedTimer sinceLastKey_;
};

} // namespace rtulab::ui
