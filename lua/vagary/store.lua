return (require "vagary.storage.store")
