package org.isupgw.db;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import javax.sql.DataSource;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.jdbcx.JdbcDataSource;
import org.h2.mvstore.MVStore;
import org.jdbi.v3.core.Handle;

/** The database in the data folder. */
final class H2Engine implements Engine {
  static final String FILE = "records.mv.db";

  private static final int LEAST_FILL_PERCENT = 60;
  private static final int MOST_REWRITTEN = 8 << 20;

  private final JdbcDataSource source = new JdbcDataSource();

  H2Engine(Path dataDir) throws IOException {
    if (dataDir.toAbsolutePath().toString().contains(";")) {
      throw new IOException("H2 cannot use " + dataDir + ". Set a dataDir without a semicolon.");
    }
    source.setURL(Database.url(dataDir));
  }

  @Override
  public DataSource source() {
    return source;
  }

  @Override
  public Map<String, String> placeholders() {
    return Map.of("byCharacter", "");
  }

  /**
   * Stops H2's background writer, so that only the thread that changes the database writes its
   * file. That writer saves one map after another while a transaction runs, and so can save rows
   * without their undo log. After a crash nothing then commits or removes them, and later commits
   * mistake them for their own and leave real rows out.
   */
  @Override
  public void prepare(Handle writer) {
    MVStore file = file(writer);
    // 0 waits for the thread's end, but would save at each commit; -1 saves as memory fills.
    file.setAutoCommitDelay(0);
    file.setAutoCommitDelay(-1);
  }

  /** Also does the background writer's other job, which is to win back space. */
  @Override
  public void makeDurable(Handle writer) {
    file(writer).compact(LEAST_FILL_PERCENT, MOST_REWRITTEN);
    writer.execute("CHECKPOINT SYNC");
  }

  /** H2 plans without knowing how many rows a range holds, so it is told. */
  @Override
  public String tableBy(String index) {
    return "call_record USE INDEX (" + index + ")";
  }

  static MVStore file(Handle connection) {
    SessionLocal session =
        (SessionLocal) ((JdbcConnection) connection.getConnection()).getSession();
    return session.getDatabase().getStore().getMvStore();
  }
}
