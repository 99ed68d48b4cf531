package io.gridstate.session;

import java.util.List;

class InMemoryStoreTest extends SessionStoreContract {
    @Override
    List<SessionStore> open() {
        return List.of(Fixtures.inMemory());
    }
}
