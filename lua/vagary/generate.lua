return (require "vagary.search.generate")
