package org.isupgw.db;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.jdbi.v3.core.Handle;

/** The database in the data folder. */
final class H2Engine implements Engine {
  static final String FILE = "records.mv.db";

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

  /** The URL has all the settings. */
  @Override
  public void prepare(Handle writer) {}

  /** H2 acknowledges a commit before it is on the disk. */
  @Override
  public void makeDurable(Handle writer) {
    writer.execute("CHECKPOINT SYNC");
  }

  /** H2 plans without knowing how many rows a range holds, so it is told. */
  @Override
  public String tableBy(String index) {
    return "call_record USE INDEX (" + index + ")";
  }
}
