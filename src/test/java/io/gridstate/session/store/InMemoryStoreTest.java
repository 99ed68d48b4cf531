package io.gridstate.session.store;

import io.gridstate.session.Fixtures;
import io.gridstate.session.SessionStore;
import io.gridstate.session.SessionStoreContract;
import java.util.List;

class InMemoryStoreTest extends SessionStoreContract {
    @Override
    public List<SessionStore> open() {
        return List.of(Fixtures.inMemory());
    }
}
