return (require "vagary.search.pick")
