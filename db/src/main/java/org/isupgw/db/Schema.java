package org.isupgw.db;

import java.io.IOException;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Handle;

/** Brings the database up to the schema of this release. */
final class Schema {
  /** The number of the last file in the {@code schema} folder. */
  static final int VERSION = 1;

  private static final String HISTORY = "schema_history";

  private Schema() {}

  /** Flyway is loaded only when there is work for it, as it takes long to start. */
  static void migrate(Handle handle, Engine engine) throws IOException {
    int found = version(handle);
    if (found > VERSION) {
      throw new NewerFormatException("The call record database has schema " + found, VERSION);
    }
    if (found < VERSION) {
      Flyway flyway =
          Flyway.configure(Schema.class.getClassLoader())
              .dataSource(engine.source())
              .placeholders(engine.placeholders())
              .table(HISTORY)
              .locations("classpath:org/isupgw/db/schema")
              .failOnMissingLocations(true)
              .loggers(FlywayLog.class.getName())
              .baselineOnMigrate(true)
              .baselineVersion("0")
              .load();
      flyway.migrate();
    }
  }

  static int version(Handle handle) {
    boolean hasHistory =
        handle
            .select(
                "SELECT 1 FROM information_schema.tables"
                    + " WHERE table_schema = CURRENT_SCHEMA AND table_name = ?",
                HISTORY)
            .mapTo(Integer.class)
            .findFirst()
            .isPresent();
    if (!hasHistory) {
      return 0;
    }
    return handle
        .select(
            "SELECT COALESCE(MAX(CAST(version AS INTEGER)), 0) FROM " + HISTORY + " WHERE success")
        .mapTo(Integer.class)
        .one();
  }
}
