package org.isupgw.db;

import java.io.IOException;

class H2StoreTest extends StoreContract {
  @Override
  Engine newEngine() throws IOException {
    return new H2Engine(dataDir);
  }
}
