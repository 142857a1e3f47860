package org.isupgw.db;

import java.util.Map;
import javax.sql.DataSource;
import org.jdbi.v3.core.Handle;

/** What differs between H2 and PostgreSQL. */
sealed interface Engine permits H2Engine, PostgresEngine {
  DataSource source();

  /** The values of the placeholders in the migrations. */
  Map<String, String> placeholders();

  /** Sets up the connection that writes, before the schema is looked at. */
  void prepare(Handle writer);

  /** Returns when all commits are on the disk. */
  void makeDurable(Handle writer);

  /** The records table in a FROM clause, to be read through that index. */
  String tableBy(String index);
}
