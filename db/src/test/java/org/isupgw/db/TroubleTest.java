package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.EOFException;
import java.io.IOException;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class TroubleTest {
  @Test
  void describesTheDeepestCauseThatHasWords() {
    SQLException lost = new SQLException("The server has gone.", new EOFException());
    assertThat(Trouble.describe(new IllegalStateException("a query failed", lost)))
        .isEqualTo("The server has gone.");
    assertThat(Trouble.describe(new SQLException("no write", new IOException("Disk full"))))
        .isEqualTo("Disk full");
    assertThat(Trouble.describe(new EOFException())).isEqualTo("java.io.EOFException");
  }
}
