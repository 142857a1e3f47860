package org.isupgw.db;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Walks a time range page by page. Between pages it holds nothing, however slow its reader. */
final class RecordCursor extends Spliterators.AbstractSpliterator<StoredRecord> {
  private static final int PAGE = 500;

  /** Reads the records that follow one. */
  interface Pages {
    List<StoredRecord> after(@Nullable StoredRecord last, int size) throws IOException;
  }

  private final Pages pages;
  private List<StoredRecord> page;
  private int next;

  /** Reads the first page, so that a failing database shows before any output. */
  RecordCursor(Pages pages) throws IOException {
    super(Long.MAX_VALUE, ORDERED | NONNULL);
    this.pages = pages;
    this.page = pages.after(null, PAGE);
  }

  @Override
  public boolean tryAdvance(Consumer<? super StoredRecord> action) {
    if (next == PAGE) {
      try {
        page = pages.after(page.get(PAGE - 1), PAGE);
        next = 0;
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
    }
    if (next == page.size()) {
      return false;
    }
    action.accept(page.get(next++));
    return true;
  }
}
