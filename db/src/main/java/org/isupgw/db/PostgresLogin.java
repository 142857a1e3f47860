package org.isupgw.db;

import org.jspecify.annotations.Nullable;

/**
 * How to reach a PostgreSQL database.
 *
 * @param url a JDBC URL without a password
 */
public record PostgresLogin(String url, @Nullable String user, @Nullable String password) {
  @Override
  public String toString() {
    return url;
  }
}
