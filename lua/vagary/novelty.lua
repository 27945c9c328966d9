return (require "vagary.search.novelty")
